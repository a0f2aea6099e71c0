package dev.quiver.functions.expression;

import dev.quiver.core.value.Value;
import dev.quiver.functions.ScalarFunction;

/** What an expression does with its arguments. */
public sealed interface ExpressionKind {
  /** A value known while planning. */
  record Literal(Value value) implements ExpressionKind {}

  /** A value that is the same throughout one run: a bind value, or a hoisted variable. */
  record Parameter(String name, String label) implements ExpressionKind {}

  /** A variable, by identity and not by position, so that no rule ever renumbers anything. */
  record Reference(Variable variable) implements ExpressionKind {}

  /** An attribute of the one argument. */
  record Attribute(String name) implements ExpressionKind {}

  /** A function or an operator that evaluates all its arguments. */
  record Call(ScalarFunction function) implements ExpressionKind {}

  /**
   * An array expansion, with {@code element} for CURRENT. Its arguments are the array, the filter
   * and the projection, then perhaps an offset and a count. Anything but an array gives an empty
   * one.
   *
   * @param flatten the levels to collapse first: 0 for {@code [*]}, 1 for {@code [**]}
   */
  record Expand(int flatten, Variable element) implements ExpressionKind {}

  /**
   * The forms that are all in their arguments. An object's are its names and values in turn. AND
   * and OR give the operand that decides; they and CONDITIONAL evaluate no more than they need.
   */
  enum Plain implements ExpressionKind {
    AND,
    OR,
    CONDITIONAL,
    ARRAY,
    OBJECT
  }
}
