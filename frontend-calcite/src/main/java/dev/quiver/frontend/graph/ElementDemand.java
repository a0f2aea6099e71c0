package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A condition that all of a path's vertices, or all its edges, pass some test.
 *
 * @param test reads {@code element}
 * @param rest what remains of the condition
 * @param movedByArangoDb whether it is of the form that ArangoDB tests during a traversal
 */
record ElementDemand(
    boolean onEdge, Variable element, Expression test, Expression rest, boolean movedByArangoDb) {
  /** Null if the condition is none, or if its test reads more of the path than the element. */
  static @Nullable ElementDemand of(
      Expression condition, PathOutputs outputs, PlanningContext planning) {
    boolean negated = condition.operator() == ScalarOperator.NOT;
    Expression inner = negated ? condition.argument(0) : condition;
    if (inner.form()
        instanceof
        ExpressionKind.Call(
            ArrayComparison(ArrayComparison.Quantifier quantifier, ScalarOperator comparison))) {
      boolean all = quantifier == ArrayComparison.Quantifier.ALL;
      Expression right = inner.argument(1);
      if (negated
          ? quantifier != ArrayComparison.Quantifier.ANY
          : !all && quantifier != ArrayComparison.Quantifier.NONE) {
        return null;
      }
      boolean needsArray =
          !negated && (comparison == ScalarOperator.IN || comparison == ScalarOperator.NOT_IN);
      return of(
          inner.argument(0),
          value ->
              all
                  ? Expression.call(comparison, value, right)
                  : Expression.call(comparison, value, right).not(),
          needsArray ? Expression.call("IS_ARRAY", right) : Expression.TRUE,
          !negated,
          outputs,
          planning);
    }
    if (inner.operator() == (negated ? ScalarOperator.IN : ScalarOperator.NOT_IN)) {
      return of(
          inner.argument(1),
          value -> Expression.call(ScalarOperator.NOT_EQUAL, value, inner.argument(0)),
          Expression.TRUE,
          false,
          outputs,
          planning);
    }
    Expression counted =
        negated ? inner : Simplifier.isComparison(condition) ? condition.argument(0) : null;
    if (counted == null
        || !counted.calls("LENGTH")
        || !(counted.argument(0).form() instanceof ExpressionKind.Expand expand)) {
      return null;
    }
    Expression array = counted.argument(0);
    if (negated || holdsOnlyForZero(condition)) {
      return of(array, _ -> Expression.FALSE, Expression.TRUE, false, outputs, planning);
    }
    return condition.operator() == ScalarOperator.EQUAL
            && expand.flatten() == 0
            && array.arguments().size() == 3
            && isLengthOf(array.argument(0), condition.argument(1), outputs)
        ? of(
            Expression.expand(
                array.argument(0), expand.element(), Expression.TRUE, array.argument(1)),
            UnaryOperator.identity(),
            Expression.TRUE,
            false,
            outputs,
            planning)
        : null;
  }

  private static boolean holdsOnlyForZero(Expression comparison) {
    return comparison.operator() == ScalarOperator.LESS
        ? comparison.argument(1).equals(Expression.literal(1))
        : (comparison.operator() == ScalarOperator.EQUAL
                || comparison.operator() == ScalarOperator.LESS_OR_EQUAL)
            && comparison.argument(1).equals(Expression.ZERO);
  }

  private static boolean isLengthOf(Expression array, Expression length, PathOutputs outputs) {
    if (!(outputs.find(new PathPart(PathPart.Kind.LENGTH)) instanceof Variable edges)
        || !(outputs.partOf(array) instanceof PathPart part)) {
      return false;
    }
    Expression steps = Expression.reference(edges);
    return length.equals(
        part.kind() == PathPart.Kind.EDGES
            ? steps
            : Expression.call(ScalarOperator.ADD, steps, Expression.literal(1)));
  }

  /** The demand on an array that is the path's vertices or edges, or made of them one by one. */
  private static @Nullable ElementDemand of(
      Expression array,
      UnaryOperator<Expression> test,
      Expression rest,
      boolean plain,
      PathOutputs outputs,
      PlanningContext planning) {
    Variable each =
        array.form() instanceof ExpressionKind.Expand(int flatten, Variable current)
                && flatten == 0
                && array.arguments().size() == 3
            ? current
            : null;
    PathPart part = outputs.partOf(each == null ? array : array.argument(0));
    if (part == null
        || (part.kind() != PathPart.Kind.VERTICES && part.kind() != PathPart.Kind.EDGES)
        || !array.isQuiet()) {
      return null;
    }
    Variable element = each == null ? planning.variable("CURRENT") : each;
    Expression step =
        each == null
            ? test.apply(Expression.reference(element))
            : Expression.conditional(
                array.argument(1), test.apply(array.argument(2)), Expression.TRUE);
    return outputs.areReadBy(step.variables())
        ? null
        : new ElementDemand(
            part.kind() == PathPart.Kind.EDGES,
            element,
            step.transform(Simplifier::simplify),
            rest,
            plain && (each == null || array.argument(1).equals(Expression.TRUE)));
  }
}
