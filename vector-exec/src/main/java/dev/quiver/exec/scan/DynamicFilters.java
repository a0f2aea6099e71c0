package dev.quiver.exec.scan;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Connects the operators of one query that learn filters while running to the scans below them.
 *
 * <p>In {@code FOR o IN orders FOR c IN customers FILTER c.id == o.customer AND c.vip}, the join
 * connects {@code o.customer} to the scan of orders while the plan is compiled. Once it has hashed
 * the few customers it publishes their ids, and the scan drops all other orders before it reads
 * more of them.
 */
public final class DynamicFilters {
  private final IdentityHashMap<PhysicalPlan, List<Slot>> slots = new IdentityHashMap<>();

  private final boolean enabled;

  public DynamicFilters(boolean enabled) {
    this.enabled = enabled;
  }

  /** The place for a filter on one expression of one scan. */
  public static final class Slot {
    private final Expression value;
    private final Map<ExecutionScope, DynamicFilter> filters = new ConcurrentHashMap<>();
    private final String collection;

    private Slot(Expression value, String collection) {
      this.value = value;
      this.collection = collection;
    }

    /** The collection that the scan reads. */
    public String collection() {
      return collection;
    }

    /** Gives the filter to the scan, if that is opened later in the same run. */
    public void publish(ExecutionScope scope, DynamicFilter filter) {
      filters.put(scope, filter);
      scope.onClose(() -> filters.remove(scope));
    }

    Expression value() {
      return value;
    }

    @Nullable DynamicFilter filter(ExecutionScope scope) {
      return filters.get(scope);
    }
  }

  /**
   * Finds the scan from which the plan's rows get this value, if dropping rows there by it is the
   * same as dropping them above the plan. Call it before the plan is compiled.
   */
  public @Nullable Slot connect(PhysicalPlan plan, Expression value) {
    Set<Variable> variables = value.variables();
    return enabled && variables.size() == 1 && value.isQuiet()
        ? descend(plan, value, variables.iterator().next())
        : null;
  }

  List<Slot> slots(PhysicalPlan scan) {
    return slots.getOrDefault(scan, List.of());
  }

  private @Nullable Slot descend(PhysicalPlan plan, Expression value, Variable variable) {
    return switch (plan) {
      case PhysicalPlan.Scan scan when scan.document().equals(variable) ->
          add(scan, new Slot(value, scan.collection()));
      case PhysicalPlan.TableScan scan when scan.columns().containsKey(variable) ->
          add(scan, new Slot(value, scan.collection()));
      case PhysicalPlan.Filter filter when filter.condition().isQuiet() ->
          descend(filter.input(), value, variable);
      case PhysicalPlan.KeyLookup lookup when lookup.value().isQuiet() ->
          descend(lookup.input(), value, variable);
      case PhysicalPlan.Rebalance rebalance -> descend(rebalance.input(), value, variable);
      case PhysicalPlan.Compute compute when areQuiet(compute.assignments()) -> {
        Expression definition = definition(compute.assignments(), value);
        yield definition == null
            ? descend(compute.input(), value, variable)
            : connect(compute, definition);
      }
      case PhysicalPlan.Aggregate aggregate
          when areQuiet(aggregate.keys())
              && aggregate.calls().stream().allMatch(call -> call.argument().isQuiet()) -> {
        Expression definition = definition(aggregate.keys(), value);
        yield definition == null ? null : connect(aggregate.input(), definition);
      }
      case PhysicalPlan.Join join when isQuiet(join) -> {
        Slot slot = descend(join.probe(), value, variable);
        yield slot == null
                && join.kind() == PhysicalPlan.JoinKind.INNER
                && join.limit() == Integer.MAX_VALUE
            ? descend(join.build(), value, variable)
            : slot;
      }
      default -> null;
    };
  }

  private Slot add(PhysicalPlan scan, Slot slot) {
    slots.computeIfAbsent(scan, _ -> new ArrayList<>()).add(slot);
    return slot;
  }

  private static @Nullable Expression definition(List<Assignment> assignments, Expression value) {
    for (Assignment assignment : assignments) {
      if (assignment.variable().equals(value.variable())) {
        return assignment.value();
      }
    }
    return null;
  }

  private static boolean areQuiet(List<Assignment> assignments) {
    return assignments.stream().allMatch(assignment -> assignment.value().isQuiet());
  }

  private static boolean isQuiet(PhysicalPlan.Join join) {
    return (join.residual() == null || join.residual().isQuiet())
        && Stream.concat(join.probeKeys().stream(), join.buildKeys().stream())
            .allMatch(Expression::isQuiet);
  }
}
