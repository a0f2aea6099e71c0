package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.Aggregation;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Binding;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.ScalarOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Rewrites aggregates for rows that each stand for several. */
final class WeightedAggregates {
  private static final Rex ZERO = Rex.literal(0);

  private WeightedAggregates() {}

  static boolean ignoresRepeats(Aggregation call) {
    return switch (call.function()) {
      case MIN, MAX, UNIQUE, SORTED_UNIQUE, COUNT_DISTINCT, BIT_AND, BIT_OR -> true;
      default -> false;
    };
  }

  static boolean accepts(Aggregation call) {
    return switch (call.function()) {
      case COUNT, SUM, AVERAGE -> true;
      default -> ignoresRepeats(call);
    };
  }

  /** The aggregate over other rows, whose weights are positive. */
  static AqlRel over(AqlRel rows, AggregateRel aggregate, Rex weight) {
    PlanningContext planning = aggregate.planning();
    List<Aggregation> calls = new ArrayList<>();
    List<Binding> results = new ArrayList<>();
    UnaryOperator<Rex> sumOf =
        value -> {
          calls.add(new Aggregation(planning.temporary(), AggregateFunction.SUM, value));
          return Rex.reference(calls.getLast().variable());
        };
    for (Aggregation call : aggregate.calls()) {
      Rex value = call.argument();
      switch (call.function()) {
        case COUNT -> results.add(new Binding(call.variable(), orZero(sumOf.apply(weight))));
        case SUM -> calls.add(call.map(_ -> times(value, weight)));
        case AVERAGE -> {
          Rex sum = sumOf.apply(times(value, weight));
          Rex count = sumOf.apply(Rex.conditional(isNull(value), ZERO, weight));
          results.add(
              new Binding(
                  call.variable(),
                  Rex.conditional(
                      Rex.or(List.of(isNull(sum), Rex.call(ScalarOperator.EQUAL, count, ZERO))),
                      Rex.NULL,
                      Rex.call(ScalarOperator.DIVIDE, sum, count))));
        }
        default -> calls.add(call);
      }
    }
    AqlRel node = new AggregateRel(rows, aggregate.keys(), calls);
    for (Binding result : results) {
      node = new ComputeRel(node, result.variable(), result.value());
    }
    return node;
  }

  /** Whether the nodes read the sum only as the count that {@link #over} makes of it. */
  static boolean isCount(StreamingOperatorChain results, Variable sum) {
    return results.nodes().size() == 1
        && results.nodes().getFirst().expressions().equals(List.of(orZero(Rex.reference(sum))));
  }

  private static Rex orZero(Rex sum) {
    return Rex.conditional(isNull(sum), ZERO, sum);
  }

  private static Rex isNull(Rex value) {
    return Rex.call(ScalarOperator.EQUAL, value, Rex.NULL);
  }

  /** What is no number stays, to spoil the sum as before. So must an overflow, which gives null. */
  private static Rex times(Rex value, Rex weight) {
    Rex product = Rex.call(ScalarOperator.MULTIPLY, value, weight);
    return Rex.conditional(
        Rex.call("IS_NUMBER", value), Rex.conditional(isNull(product), Rex.TRUE, product), value);
  }
}
