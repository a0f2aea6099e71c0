package dev.quiver.frontend.parser;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Quantifier;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Applies a run of {@code .name}, {@code [index]}, {@code [*]} and {@code [?]} to a term.
 *
 * <p>What follows an expansion applies to each of its elements: {@code a[*].b[0]} is an array. A
 * contraction ends that reach, so {@code a[*].b[**]} flattens the whole of {@code a[*].b}. As in
 * ArangoDB, expansions nest only two deep: a third {@code [*]} or a {@code [?]} takes the whole
 * result of the second.
 */
final class AccessChain {
  /** An expansion whose path is still being read. */
  private record Open(
      AstExpression array,
      int flatten,
      @Nullable AstExpression filter,
      Clause.@Nullable Limit limit,
      @Nullable AstExpression projection) {}

  private final Deque<Open> open = new ArrayDeque<>();
  private AstExpression current;
  private Span span;

  AccessChain(AstExpression base, Span span) {
    this.current = base;
    this.span = span;
  }

  void attribute(AstExpression.Name name) {
    current = new AstExpression.Attribute(current, name.name(), extendTo(name.span()));
  }

  void attribute(AstExpression.Parameter name) {
    current = new AstExpression.BoundAttribute(current, name, extendTo(name.span()));
  }

  void index(AstExpression index, Span end) {
    current = new AstExpression.Index(current, index, extendTo(end));
  }

  void test(Quantifier quantifier, @Nullable AstExpression filter, Span end) {
    current = new AstExpression.ArrayTest(closeAllBut(1), quantifier, filter, extendTo(end));
  }

  void expand(
      int flatten,
      @Nullable AstExpression filter,
      Clause.@Nullable Limit limit,
      @Nullable AstExpression projection,
      Span end) {
    AstExpression array = closeAllBut(flatten > 0 ? 0 : 1);
    open.push(new Open(array, flatten, filter, limit, projection));
    current = new AstExpression.Element(extendTo(end));
  }

  AstExpression finish() {
    return closeAllBut(0);
  }

  private AstExpression closeAllBut(int outermost) {
    while (open.size() > outermost) {
      Open last = open.pop();
      current =
          new AstExpression.Expansion(
              last.array(),
              last.flatten(),
              last.filter(),
              last.limit(),
              last.projection(),
              current,
              span);
    }
    return current;
  }

  private Span extendTo(Span end) {
    span = span.to(end);
    return span;
  }
}
