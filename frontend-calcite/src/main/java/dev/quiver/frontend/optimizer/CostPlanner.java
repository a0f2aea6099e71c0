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
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.frontend.rules.KeyLookupRule;
import dev.quiver.functions.Effect;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.plan.volcano.VolcanoPlanner;

/**
 * Lets the Volcano planner choose among the alternatives that rules offer, and then plans each
 * subquery for the number of rows that reach it. The search is bounded because no rule here fires
 * on its own result.
 */
final class CostPlanner {
  private static final List<AqlRule<?>> RULES = List.of(new JoinOrderRule(), new KeyLookupRule());

  private CostPlanner() {}

  /** In a {@code pinned} body, nothing may wait for all the outer rows. */
  static AqlRel plan(AqlRel tree, boolean pinned) {
    AqlRel sorted = IndexPlanning.forSorts(tree);
    AqlRel joined =
        choose(
            tree.planning().allows(OptimizerRule.ORDER_JOINS)
                ? MultiJoinRel.gather(sorted, false, pinned)
                : sorted);
    return planBodies(IndexPlanning.forScans(joined), pinned);
  }

  static boolean concerns(List<AqlRule<?>> rules, AqlRel tree) {
    return any(tree, node -> rules.stream().anyMatch(rule -> rule.concerns(node)));
  }

  private static boolean any(AqlRel tree, Predicate<AqlRel> test) {
    if (test.test(tree)) {
      return true;
    }
    for (AqlRel input : tree.inputs()) {
      if (any(input, test)) {
        return true;
      }
    }
    return false;
  }

  private static AqlRel choose(AqlRel tree) {
    if (!concerns(RULES, tree)) {
      return tree;
    }
    VolcanoPlanner planner = tree.planning().volcano();
    planner.clear();
    RULES.forEach(planner::addRule);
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
    boolean joins = !streams && any(apply.body(), JoinRel.class::isInstance);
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
    return any(
        body,
        node ->
            (node instanceof JoinRel join && join.build().hasOuter())
                || (node instanceof ApplyRel nested && nested.mode() == ApplyMode.WHOLE));
  }
}
