package dev.quiver.frontend.syntax;

import dev.quiver.core.error.Span;
import dev.quiver.core.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression. Parentheses leave no trace. */
public sealed interface AstExpression {
  Span span();

  /** Null, a boolean, a number (with its sign) or a string. */
  record Literal(Value value, Span span) implements AstExpression {}

  /** A variable, a collection or view, or one of CURRENT, NEW and OLD. */
  record Name(String name, Span span) implements AstExpression, SourceName {}

  /**
   * A bind parameter.
   *
   * @param key its key among the bind values: {@code x} for {@code @x}, and {@code "@x"} for
   *     {@code @@x}
   */
  record Parameter(String key, Span span) implements AstExpression, SourceName {
    public boolean isCollection() {
      return key.startsWith("@");
    }
  }

  /** {@code [a, b]}. */
  record ArrayLiteral(List<AstExpression> elements, Span span) implements AstExpression {}

  /** {@code {a: 1, [b]: 2, @c: 3, d}}. Names may repeat. */
  record ObjectLiteral(List<Member> members, Span span) implements AstExpression {}

  /** An attribute of an object literal. A name that is written out is a string literal. */
  record Member(AstExpression name, AstExpression value) {}

  /** {@code object.name}. */
  record Attribute(AstExpression object, String name, Span span) implements AstExpression {}

  /** {@code object.@name}. The bound value is one name, or an array of names that make a path. */
  record BoundAttribute(AstExpression object, Parameter name, Span span) implements AstExpression {}

  /** {@code container[index]}. */
  record Index(AstExpression container, AstExpression index, Span span) implements AstExpression {}

  /**
   * A function call.
   *
   * @param name as written, in any case, with any {@code NAMESPACE::} before it
   */
  record Call(String name, Span nameSpan, List<AstExpression> arguments, Span span)
      implements AstExpression {}

  /** {@code NOT a}, {@code +a} or {@code -a}. */
  record Unary(UnaryOperator operator, AstExpression operand, Span span) implements AstExpression {}

  /** {@code left operator right}. */
  record Binary(BinaryOperator operator, AstExpression left, AstExpression right, Span span)
      implements AstExpression {}

  /** A whole chain of two or more operands joined by AND. */
  record And(List<AstExpression> operands, Span span) implements AstExpression {}

  /** A whole chain of two or more operands joined by OR. */
  record Or(List<AstExpression> operands, Span span) implements AstExpression {}

  /**
   * {@code condition ? whenTrue : whenFalse}. Without {@code whenTrue}, the condition is the
   * result.
   */
  record Conditional(
      AstExpression condition, @Nullable AstExpression whenTrue, AstExpression whenFalse, Span span)
      implements AstExpression {}

  /** {@code array ALL == right} and its like. The operator is a comparison, IN or NOT IN. */
  record ArrayComparison(
      AstExpression array,
      Quantifier quantifier,
      BinaryOperator operator,
      AstExpression right,
      Span span)
      implements AstExpression {}

  /**
   * {@code array[* FILTER filter LIMIT offset, count RETURN projection].path}.
   *
   * <p>The filter and the projection see the element as CURRENT, unless a variable has that name.
   *
   * @param flatten the levels to flatten first: 0 for {@code [*]}, 1 for {@code [**]}
   * @param path the accesses after the bracket, applied to each projected element. It is rooted in
   *     one {@link Element}, and is just that if there are none
   */
  record Expansion(
      AstExpression array,
      int flatten,
      @Nullable AstExpression filter,
      Clause.@Nullable Limit limit,
      @Nullable AstExpression projection,
      AstExpression path,
      Span span)
      implements AstExpression {}

  /** The value at the root of the nearest enclosing {@link Expansion#path}. */
  record Element(Span span) implements AstExpression {}

  /** {@code array[? quantifier FILTER filter]}. The filter sees the element as CURRENT. */
  record ArrayTest(
      AstExpression array, Quantifier quantifier, @Nullable AstExpression filter, Span span)
      implements AstExpression {}

  /** A query that gives the array of its results. */
  record Subquery(Query query, Span span) implements AstExpression {}
}
