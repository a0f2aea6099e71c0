package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.graph.StreamingOperatorChain;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Sorts within the groups where a COLLECT takes only their first and last rows after a SORT. Each
 * group then keeps just its best rows; see {@code GroupPruning}.
 *
 * <pre>
 * Aggregate[k; f = FIRST(x), n = COUNT](Sort[v](rows))
 *   →  f = FIRST(FOR e IN g SORT e.v RETURN e.x) (Aggregate[k; g = PUSH({v, x}), n = COUNT](rows))
 * </pre>
 */
public final class SortedGroupRule {
  private SortedGroupRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof AggregateRel groups)
        || groups.keys().isEmpty()
        || !groups.effect().isSkippable()
        || !groups.planning().runsLocally()) {
      return node;
    }
    StreamingOperatorChain between =
        StreamingOperatorChain.downTo(
            groups.input(), step -> !(step instanceof ComputeRel || step instanceof FilterRel));
    List<AggregateCall> ordered = groups.calls().stream().filter(AggregateCall::ordered).toList();
    if (!(between.bottom() instanceof SortRel sort)
        || sort.limit() != SortRel.ALL
        || sort.keys().isEmpty()
        || !sort.effect().isSkippable()
        || ordered.isEmpty()
        || !ordered.stream()
            .allMatch(
                call ->
                    call.argument().isQuiet()
                        && (call.function() == AggregateFunction.FIRST
                            || call.function() == AggregateFunction.LAST))
        || groups.calls().stream().anyMatch(call -> call.function() == AggregateFunction.UNIQUE)) {
      return node;
    }
    PlanningContext planning = node.planning();
    planning.applied(OptimizerRule.SORT_WITHIN_GROUPS);
    List<Expression> kept =
        Stream.concat(sort.expressions().stream(), ordered.stream().map(AggregateCall::argument))
            .distinct()
            .toList();
    Map<String, Expression> members = new LinkedHashMap<>();
    kept.forEach(value -> members.put("v" + members.size(), value));
    Variable group = planning.temporary();
    List<AggregateCall> calls = new ArrayList<>(groups.calls());
    calls.removeAll(ordered);
    calls.add(new AggregateCall(group, AggregateFunction.PUSH, Expression.object(members)));
    AqlRel result = new AggregateRel(sort.input().under(between.nodes()), groups.keys(), calls);
    for (AggregateFunction end : List.of(AggregateFunction.FIRST, AggregateFunction.LAST)) {
      Variable element = planning.temporary();
      UnaryOperator<Expression> member =
          value -> Expression.reference(element).attribute("v" + kept.indexOf(value));
      List<AggregateCall> taken =
          ordered.stream()
              .filter(call -> call.function() == end)
              .map(call -> call.map(member))
              .toList();
      if (!taken.isEmpty()) {
        AqlRel rows =
            new UnnestRel(new OuterRel(planning, 1), Expression.reference(group), element, true);
        AqlRel sorted =
            new SortRel(
                rows, sort.keys().stream().map(key -> key.map(member)).toList(), SortRel.ALL);
        result =
            new ApplyRel(
                result,
                Expression.TRUE,
                new AggregateRel(sorted, List.of(), taken),
                PhysicalPlan.ApplyMode.BATCH);
      }
    }
    return result;
  }
}
