package dev.quiver.frontend.optimizer;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan.ApplyMode;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.SemiJoinRel;
import dev.quiver.frontend.index.IndexPlanning;
import dev.quiver.frontend.join.JoinOrderRule;
import dev.quiver.frontend.join.MultiJoinRel;
import dev.quiver.frontend.rules.AdjacencyScanRule;
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.frontend.rules.IndexScanRule;
import dev.quiver.frontend.rules.KeyLookupRule;
import dev.quiver.frontend.rules.LimitedJoinRule;
import dev.quiver.frontend.rules.ReverseTraversalRule;
import dev.quiver.frontend.rules.TraversalJoinRule;
import dev.quiver.functions.Effect;
import java.util.List;
import org.apache.calcite.plan.volcano.VolcanoPlanner;

/**
 * Lets the Volcano planner choose among the alternatives that rules offer, and then plans each
 * subquery for the number of rows that reach it. The search is bounded because no rule here fires
 * on its own result.
 */
final class CostPlanner {
  private static final List<AqlRule<?>> JOIN_ORDERS = List.of(new JoinOrderRule());

  /** Weighed once the join order has settled which conditions each scan and step has. */
  private static final List<AqlRule<?>> ACCESS_PATHS =
      List.of(
          new KeyLookupRule(),
          new IndexScanRule(),
          new AdjacencyScanRule(),
          new ReverseTraversalRule(),
          new TraversalJoinRule());

  private CostPlanner() {}

  /** In a {@code pinned} body, nothing may wait for all the outer rows. */
  static AqlRel plan(AqlRel tree, boolean pinned) {
    AqlRel sorted = LimitedJoinRule.rewrite(IndexPlanning.forSorts(tree));
    AqlRel joined =
        choose(
            JOIN_ORDERS,
            tree.planning().allows(OptimizerRule.ORDER_JOINS)
                ? MultiJoinRel.gather(sorted, false, pinned)
                : sorted);
    return planBodies(choose(ACCESS_PATHS, IndexPlanning.forScans(joined)), pinned);
  }

  static boolean concerns(List<AqlRule<?>> rules, AqlRel tree) {
    return tree.anyNode(false, node -> rules.stream().anyMatch(rule -> rule.concerns(node)));
  }

  private static AqlRel choose(List<AqlRule<?>> rules, AqlRel tree) {
    if (!concerns(rules, tree)) {
      return tree;
    }
    VolcanoPlanner planner = tree.planning().volcano();
    planner.clear();
    rules.forEach(planner::addRule);
    planner.setRoot(tree);
    AqlRel best = AqlRel.of(planner.findBestExp());
    best.forEachNode(AqlRel::markChosen);
    return best;
  }

  private static AqlRel planBodies(AqlRel tree, boolean pinned) {
    AqlRel node = tree.mapInputs(input -> planBodies(input, pinned));
    return node instanceof ApplyRel apply
            && node.planning().allows(OptimizerRule.DECORRELATE_SUBQUERIES)
        ? planSubquery(apply, pinned)
        : node.mapBody(body -> plan(body, !(node instanceof SemiJoinRel) || pinned));
  }

  private static AqlRel planSubquery(ApplyRel apply, boolean pinned) {
    if (apply.isInvariant()) {
      return new ApplyRel(apply.input(), apply.guard(), plan(apply.body(), pinned), ApplyMode.ONCE);
    }
    boolean streams = pinned || apply.effect() == Effect.VOLATILE;
    double rows = apply.input().rows();
    boolean joins = !streams && apply.body().anyNode(false, JoinRel.class::isInstance);
    double distinct =
        joins ? apply.planning().statistics().distinct(apply.arguments(), rows) : rows;
    boolean repeats = distinct < rows / 2;
    AqlRel body =
        plan(
            apply.body().replaceOuter(new OuterRel(apply.planning(), repeats ? distinct : rows)),
            streams);
    return new ApplyRel(
        apply.input(),
        apply.guard(),
        body,
        repeats || needsAllRows(body) ? ApplyMode.WHOLE : ApplyMode.BATCH);
  }

  /** Whether the body would scan a collection each time that it runs. */
  private static boolean needsAllRows(AqlRel body) {
    return body.anyNode(
        false,
        node ->
            (node instanceof JoinRel join && join.build().hasOuter())
                || (node instanceof ApplyRel nested && nested.mode() == ApplyMode.WHOLE));
  }
}
