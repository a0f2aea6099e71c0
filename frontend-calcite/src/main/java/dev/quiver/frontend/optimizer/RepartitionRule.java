package dev.quiver.frontend.optimizer;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.RebalanceRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.expression.Effect;

/**
 * Deals rows out to all threads where few of them, which one thread would get, cause much work.
 *
 * <pre>Traverse(Scan[few])  →  Traverse(Rebalance(Scan[few]))</pre>
 *
 * Not under a limit that could stop the rows early, since they are all gathered first.
 */
final class RepartitionRule {
  private static final double MAX_ROWS = 100_000;
  private static final double MIN_COST_PER_ROW = 150;
  private static final double MIN_COST = 500_000;

  private RepartitionRule() {}

  static AqlRel apply(AqlRel tree) {
    return rewrite(tree, false);
  }

  private static AqlRel rewrite(AqlRel original, boolean stoppable) {
    boolean drains = original instanceof SortRel || original instanceof AggregateRel;
    boolean inputStoppable =
        original instanceof LimitRel limit ? !limit.fullCount() : stoppable && !drains;
    AqlRel node = original.mapInputs(input -> rewrite(input, inputStoppable));
    if (stoppable || !streamsRows(node) || node.effect() == Effect.VOLATILE) {
      return node;
    }
    double rows = node.input().rows();
    if (rows < 2 || rows > MAX_ROWS || node.cost() < Math.max(MIN_COST, MIN_COST_PER_ROW * rows)) {
      return node;
    }
    node.planning().applied("rebalance");
    return node.withInput(new RebalanceRel(node.input()));
  }

  private static boolean streamsRows(AqlRel node) {
    return switch (node) {
      case ApplyRel apply -> apply.mode() == PhysicalPlan.ApplyMode.BATCH;
      case JoinRel join -> join.rows() > join.build().rows() || join.match().probeKeys().isEmpty();
      default -> node instanceof StepRel;
    };
  }
}
