package dev.quiver.frontend.syntax;

/** How many of an array's elements must pass a test. */
public sealed interface Quantifier {
  /** The quantifiers that take no number. */
  enum Word implements Quantifier {
    ALL,
    ANY,
    NONE
  }

  /** {@code AT LEAST (count)}. */
  record AtLeast(AstExpression count) implements Quantifier {}

  /** {@code [? count]}; never in an array comparison. */
  record Exactly(AstExpression count) implements Quantifier {}

  /** {@code [? minimum..maximum]}; never in an array comparison. */
  record Between(AstExpression minimum, AstExpression maximum) implements Quantifier {}
}
