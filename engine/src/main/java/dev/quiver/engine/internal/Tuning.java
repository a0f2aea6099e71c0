package dev.quiver.engine.internal;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.PlannerOptions;
import dev.quiver.store.StoreOptions;
import java.util.List;
import java.util.Set;

/**
 * Settings that never change an answer. Tests vary them to reach rare paths with little data.
 *
 * @param optimize whether the planner applies its optional rules
 * @param misled whether the planner takes collections for far larger than they are
 */
public record Tuning(
    int batchSize,
    int morselSize,
    StoreOptions store,
    boolean optimize,
    boolean forceSpilling,
    boolean misled) {
  public static final Tuning DEFAULT = new Tuning(8192, 1 << 16, StoreOptions.DEFAULT, true, false);

  public Tuning(
      int batchSize, int morselSize, StoreOptions store, boolean optimize, boolean forceSpilling) {
    this(batchSize, morselSize, store, optimize, forceSpilling, false);
  }

  Set<OptimizerRule> disabledRules(QuerySettings query) {
    return optimize ? query.disabledRules() : OptimizerRule.disabledBy(List.of("-all"), _ -> {});
  }

  PlannerOptions planner(QuerySettings query) {
    return new PlannerOptions(disabledRules(query), query.fullCount(), misled, true);
  }
}
