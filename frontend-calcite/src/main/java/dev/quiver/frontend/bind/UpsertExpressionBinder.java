package dev.quiver.frontend.bind;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.write.UpsertPart;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;

/** Binds the parts of an UPSERT that read OLD or CURRENT. */
final class UpsertExpressionBinder {
  private UpsertExpressionBinder() {}

  /** Binds the conjunction of terms in which the name stands for the subject. */
  static UpsertPart bind(
      QueryBlock block, String name, Variable subject, List<AstExpression> terms) {
    if (terms.stream().noneMatch(term -> mentions(term, name))) {
      return new UpsertPart(subject, List.of(conjunction(block, terms)), List.of(), null);
    }
    QueryBlock inner = block.child();
    inner.scope().put(name, subject);
    Expression value = conjunction(inner, terms);
    if (inner.rel() instanceof OuterRel) {
      return new UpsertPart(subject, List.of(value), List.of(), null);
    }
    AqlRel body = first(inner, block.planning().temporary(), value);
    List<Variable> parameters = List.copyOf(body.freeVariables());
    return new UpsertPart(
        subject, parameters.stream().map(Expression::reference).toList(), parameters, body);
  }

  static Expression conjunction(QueryBlock block, List<AstExpression> terms) {
    return terms.isEmpty()
        ? Expression.TRUE
        : block.bind(
            terms.size() == 1
                ? terms.getFirst()
                : new AstExpression.And(terms, terms.getFirst().span()));
  }

  /** A subquery's body that gives the value for the block's first row, or null. */
  static AqlRel first(QueryBlock inner, Variable result, Expression value) {
    return new AggregateRel(
        inner.rel(), List.of(), List.of(new AggregateCall(result, AggregateFunction.FIRST, value)));
  }

  /** Whether the term has the name, with or without a dollar sign before it. */
  static boolean mentions(AstExpression term, String name) {
    return term instanceof AstExpression.Name found
        ? found.name().equals(name) || found.name().equals("$" + name)
        : AstExpressions.children(term).stream().anyMatch(child -> mentions(child, name));
  }
}
