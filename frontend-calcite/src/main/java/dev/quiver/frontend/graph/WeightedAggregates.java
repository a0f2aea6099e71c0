package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Rewrites aggregates for rows that each stand for several. */
final class WeightedAggregates {

  private WeightedAggregates() {}

  static boolean ignoresRepeats(AggregateCall call) {
    return switch (call.function()) {
      case MIN, MAX, UNIQUE, SORTED_UNIQUE, COUNT_DISTINCT, BIT_AND, BIT_OR -> true;
      default -> false;
    };
  }

  static boolean accepts(AggregateCall call) {
    return switch (call.function()) {
      case COUNT, SUM, AVERAGE -> true;
      default -> ignoresRepeats(call);
    };
  }

  /** The aggregate over other rows, whose weights are positive. */
  static AqlRel over(AqlRel rows, AggregateRel aggregate, Expression weight) {
    PlanningContext planning = aggregate.planning();
    List<AggregateCall> calls = new ArrayList<>();
    List<Assignment> results = new ArrayList<>();
    UnaryOperator<Expression> sumOf =
        value -> {
          calls.add(new AggregateCall(planning.temporary(), AggregateFunction.SUM, value));
          return Expression.reference(calls.getLast().variable());
        };
    for (AggregateCall call : aggregate.calls()) {
      Expression value = call.argument();
      switch (call.function()) {
        case COUNT -> results.add(new Assignment(call.variable(), orZero(sumOf.apply(weight))));
        case SUM -> calls.add(call.map(_ -> times(value, weight)));
        case AVERAGE -> {
          Expression sum = sumOf.apply(times(value, weight));
          Expression count =
              sumOf.apply(Expression.conditional(isNull(value), Expression.ZERO, weight));
          results.add(
              new Assignment(
                  call.variable(),
                  Expression.conditional(
                      Expression.or(isNull(sum), count.equalTo(Expression.ZERO)),
                      Expression.NULL,
                      Expression.call(ScalarOperator.DIVIDE, sum, count))));
        }
        default -> calls.add(call);
      }
    }
    return ComputeRel.over(new AggregateRel(rows, aggregate.keys(), calls), results);
  }

  /** Whether the nodes read the sum only as the count that {@link #over} makes of it. */
  static boolean isCount(StreamingOperatorChain results, Variable sum) {
    return results.nodes().size() == 1
        && results
            .nodes()
            .getFirst()
            .expressions()
            .equals(List.of(orZero(Expression.reference(sum))));
  }

  private static Expression orZero(Expression sum) {
    return Expression.conditional(isNull(sum), Expression.ZERO, sum);
  }

  private static Expression isNull(Expression value) {
    return value.equalTo(Expression.NULL);
  }

  /** What is no number stays, to spoil the sum as before. So must an overflow, which gives null. */
  private static Expression times(Expression value, Expression weight) {
    Expression product = Expression.call(ScalarOperator.MULTIPLY, value, weight);
    return Expression.conditional(
        Expression.call("IS_NUMBER", value),
        Expression.conditional(isNull(product), Expression.TRUE, product),
        value);
  }
}
