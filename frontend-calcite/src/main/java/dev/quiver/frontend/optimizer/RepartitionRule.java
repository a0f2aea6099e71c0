package dev.quiver.frontend.optimizer;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.RebalanceRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.graph.EndCountRel;
import dev.quiver.frontend.graph.GraphEstimates;
import dev.quiver.frontend.graph.StreamingOperatorChain;
import dev.quiver.functions.Effect;

/**
 * Spreads rows over all threads where a few of them, which one thread would get, cause much work.
 *
 * <pre>Traverse(Scan[few])  →  Traverse(Rebalance(Scan[few]))</pre>
 *
 * The work is either estimated, or presumed: a search that feeds an aggregate or a sort counts as
 * costly whatever its estimate, since edges lead mostly to vertices with many edges, which average
 * degrees do not show. Not under a limit that could stop the rows early, since a Rebalance gathers
 * them all first.
 */
final class RepartitionRule {
  /** More rows than this fill several morsels, and so reach several threads anyway. */
  private static final double MAX_ROWS = 100_000;

  /** Less work than this, for a row and in all, does not repay gathering the rows. */
  private static final double MIN_COST_PER_ROW = 150;

  private static final double MIN_COST = 500_000;

  /** A search of a smaller graph is short even from its busiest vertex. */
  private static final long MIN_EDGES = 50_000;

  /**
   * One spreads the starts, and a second what a start with very many edges leads to. Later steps
   * have too many rows to gather.
   */
  private static final int MOST_PRESUMED = 2;

  private RepartitionRule() {}

  static AqlRel apply(AqlRel tree) {
    return rewrite(tree, false, false, false);
  }

  private static AqlRel rewrite(
      AqlRel original, boolean stoppable, boolean feedsAggregate, boolean inSubquery) {
    boolean drains = original instanceof SortRel || original instanceof AggregateRel;
    boolean inputStoppable =
        original instanceof LimitRel limit ? !limit.fullCount() : stoppable && !drains;
    boolean aggregated =
        feedsAggregate
            && (StreamingOperatorChain.admits(original) || original instanceof EndCountRel);
    boolean inputAggregated = aggregated || (drains && !original.hasOuter());
    AqlRel node =
        original
            .mapInputs(input -> rewrite(input, inputStoppable, inputAggregated, inSubquery))
            .mapBody(body -> rewrite(body, true, false, true));
    boolean pays =
        (!stoppable && !inSubquery && isCostly(node))
            || (aggregated
                && GraphEstimates.listsPaths(node, MIN_EDGES)
                && rebalances(node) < MOST_PRESUMED);
    if (!pays || node.input().rows() < 2 || node.input().rows() > MAX_ROWS) {
      return node;
    }
    node.planning().applied(OptimizerRule.REBALANCE);
    return node.withInput(new RebalanceRel(node.input()));
  }

  private static boolean isCostly(AqlRel node) {
    return streamsRows(node)
        && node.effect() != Effect.VOLATILE
        && node.cost() >= Math.max(MIN_COST, MIN_COST_PER_ROW * node.input().rows());
  }

  private static int rebalances(AqlRel node) {
    return (node instanceof RebalanceRel ? 1 : 0)
        + (node.inputs().isEmpty() ? 0 : rebalances(node.input()));
  }

  private static boolean streamsRows(AqlRel node) {
    return switch (node) {
      case ApplyRel apply -> apply.mode() == PhysicalPlan.ApplyMode.BATCH;
      case JoinRel join -> join.rows() > join.build().rows() || join.match().probeKeys().isEmpty();
      default -> node instanceof StepRel;
    };
  }
}
