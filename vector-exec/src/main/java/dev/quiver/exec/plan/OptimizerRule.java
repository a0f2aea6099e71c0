package dev.quiver.exec.plan;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The name of every optimization, by which a query switches it off. {@code docs/planner.md} says
 * what each does. The planner's {@code Optimizer} lists the passes that apply them.
 */
public enum OptimizerRule {
  RESTRICT_GLOBAL_TRAVERSALS,
  SIMPLIFY_EXPRESSIONS,
  INLINE_VARIABLES,
  REMOVE_UNUSED_VARIABLES,
  REMOVE_UNOBSERVED_SORTS,
  AGGREGATE_ARRAYS,
  SORT_WITHIN_GROUPS,
  SIMPLIFY_CONDITIONS,
  PUSH_DOWN_FILTERS,
  JOIN_ARRAYS,
  JOIN_BY_MEMBERSHIP,
  MERGE_SORTS,
  EVALUATE_AFTER_LIMIT,
  SORT_LIMIT,
  LIMIT_SUBQUERIES,
  LOOK_UP_EDGES,
  READ_PATH_PARTS,
  READ_EDGE_ENDS,
  PUSH_DOWN_PATH_FILTERS,
  AIM_TRAVERSALS,
  INTERSECT_NEIGHBOURS,
  PRUNE_GROUPS,
  INLINE_SUBQUERIES,
  SEMI_JOIN_SUBQUERIES,
  NARROW_SUBQUERIES,
  HOIST_CONSTANTS,
  COUNT_PATHS,
  COUNT_PATH_ENDS,
  REACH_VERTICES_ONCE,
  AGGREGATE_EAGERLY,
  ORDER_JOINS,
  DERIVE_CONDITIONS,
  LIMIT_JOINS,
  SEARCH_JOINS,
  LOOK_UP_KEYS,
  USE_INDEXES,
  REVERSE_TRAVERSALS,
  JOIN_TRAVERSALS,
  DECORRELATE_SUBQUERIES,
  SPLIT_COMPOUND_KEYS,
  SEARCH_LIMIT,
  REBALANCE,
  PUSH_DOWN_PROJECTIONS,
  MATERIALIZE_LATE,
  BUILD_PATHS_LATE,

  PUSH_DOWN_OFFSETS,

  // The rest change no plan. They are ways in which operators run, and apply as those are made.
  PUSH_DOWN_DYNAMIC_FILTERS,

  PRE_AGGREGATE_KEY_INPUTS,
  WIDEN_GROUPED_SCANS,
  SHARE_SUBEXPRESSIONS,
  MERGE_CONJUNCTS;

  /** The name that users see, such as {@code push-down-filters}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether answers depend on it, so that it cannot be switched off. */
  public boolean isRequired() {
    return this == RESTRICT_GLOBAL_TRAVERSALS || this == PUSH_DOWN_PROJECTIONS;
  }

  /**
   * The rules that are off after these switches, taken in order: {@code -name} is off, {@code
   * +name} or {@code name} is on, and {@code all} names every rule that is not required.
   *
   * @param rejected is told why a switch has no effect
   */
  public static Set<OptimizerRule> disabledBy(List<String> switches, Consumer<String> rejected) {
    Set<OptimizerRule> disabled = EnumSet.noneOf(OptimizerRule.class);
    for (String text : switches) {
      boolean off = text.startsWith("-");
      String label = off || text.startsWith("+") ? text.substring(1) : text;
      Set<OptimizerRule> named = EnumSet.allOf(OptimizerRule.class);
      named.removeIf(rule -> label.equals("all") ? rule.isRequired() : !rule.label().equals(label));
      if (named.isEmpty()) {
        rejected.accept("unknown optimizer rule '" + label + "'; docs/planner.md lists the rules");
      } else if (!off) {
        disabled.removeAll(named);
      } else if (named.iterator().next().isRequired()) {
        rejected.accept("the optimizer rule '" + label + "' cannot be switched off");
      } else {
        disabled.addAll(named);
      }
    }
    if (disabled.contains(REMOVE_UNUSED_VARIABLES)) {
      // These copy a part of the plan, and count on the original being removed.
      disabled.addAll(
          EnumSet.of(INLINE_VARIABLES, AGGREGATE_ARRAYS, INLINE_SUBQUERIES, SEMI_JOIN_SUBQUERIES));
    }
    return Set.copyOf(disabled);
  }
}
