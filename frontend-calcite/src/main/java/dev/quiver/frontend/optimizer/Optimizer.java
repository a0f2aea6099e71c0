package dev.quiver.frontend.optimizer;

import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.DefineRel;
import dev.quiver.frontend.graph.GraphRules;
import dev.quiver.frontend.rewrite.ArrayAggregation;
import dev.quiver.frontend.rewrite.DeadCodeElimination;
import dev.quiver.frontend.rewrite.GroupPruning;
import dev.quiver.frontend.rewrite.InvariantHoisting;
import dev.quiver.frontend.rewrite.SubqueryUnnesting;
import dev.quiver.frontend.rewrite.VariableInlining;
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.frontend.rules.ArrayJoinRule;
import dev.quiver.frontend.rules.CompoundKeyRule;
import dev.quiver.frontend.rules.ConditionRule;
import dev.quiver.frontend.rules.FilterPushdownRule;
import dev.quiver.frontend.rules.LateEvaluationRule;
import dev.quiver.frontend.rules.MembershipJoinRule;
import dev.quiver.frontend.rules.SortMergeRule;
import dev.quiver.frontend.rules.SubqueryLimitRule;
import dev.quiver.frontend.rules.TopNRule;
import dev.quiver.frontend.search.SearchTopNRule;
import dev.quiver.frontend.table.LateMaterializationRule;
import dev.quiver.frontend.table.ProjectionPushdownRule;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;

/** Applies what always pays until nothing changes, hoists constants, and then chooses by cost. */
public final class Optimizer {
  /** One rewrite opens the way for another, but seldom more than a few times over. */
  private static final int MAX_ROUNDS = 8;

  private static final List<AqlRule<?>> RULES =
      List.of(
          new ConditionRule(),
          new FilterPushdownRule(),
          new ArrayJoinRule(),
          new MembershipJoinRule(),
          new SortMergeRule(),
          new LateEvaluationRule(),
          new TopNRule(),
          new SubqueryLimitRule());

  /** A join order may bring a sort of its own. */
  private static final List<AqlRule<?>> FINAL_RULES =
      List.of(
          new CompoundKeyRule(),
          new SortMergeRule(),
          new LateEvaluationRule(),
          new TopNRule(),
          new SearchTopNRule());

  private Optimizer() {}

  public static AqlRel optimize(AqlRel query) {
    InvariantHoisting.Hoisted hoisted = InvariantHoisting.apply(simplify(query));
    boolean changed = !hoisted.definitions().isEmpty();

    AqlRel simple = changed ? simplify(hoisted.query()) : hoisted.query();
    AqlRel plan = finish(after(GraphRules::count, after(GraphRules::walkEdges, simple)));
    for (InvariantHoisting.Definition definition : hoisted.definitions().reversed()) {
      AqlRel steered = GraphRules.steer(applyRules(GraphRules.walkEdges(definition.plan()), RULES));
      plan = new DefineRel(plan, finish(GraphRules.count(steered)), definition.variables());
    }
    return plan;
  }

  /** Makes a rewrite that runs only once, and simplifies what it leaves. */
  private static AqlRel after(UnaryOperator<AqlRel> rewrite, AqlRel plan) {
    AqlRel rewritten = rewrite.apply(plan);
    return rewritten.equals(plan) ? plan : simplify(rewritten);
  }

  private static AqlRel simplify(AqlRel query) {
    AqlRel plan = query;
    int rewrites = -1;
    for (int round = 0; round < MAX_ROUNDS && rewrites != plan.planning().rewrites(); round++) {
      rewrites = plan.planning().rewrites();
      plan = DeadCodeElimination.apply(VariableInlining.apply(plan));
      plan = DeadCodeElimination.apply(ArrayAggregation.apply(plan));
      plan = GraphRules.steer(applyRules(plan, RULES));
      plan = DeadCodeElimination.apply(SubqueryUnnesting.apply(GroupPruning.apply(plan)));
    }
    return plan;
  }

  private static AqlRel finish(AqlRel plan) {
    AqlRel chosen =
        GraphRules.deal(
            RepartitionRule.apply(applyRules(CostPlanner.plan(plan, false), FINAL_RULES)));
    return LateMaterializationRule.apply(ProjectionPushdownRule.apply(chosen));
  }

  /** Runs the Hep planner over each body, and then over the tree. */
  private static AqlRel applyRules(AqlRel tree, List<AqlRule<?>> rules) {
    AqlRel prepared = applyToBodies(tree, rules);
    if (!CostPlanner.concerns(rules, prepared)) {
      return prepared;
    }
    HepProgram program =
        HepProgram.builder()
            .addMatchOrder(HepMatchOrder.ARBITRARY)
            .addRuleCollection(List.<RelOptRule>copyOf(rules))
            .build();
    HepPlanner planner = new HepPlanner(program, null, true, null, RelOptCostImpl.FACTORY);
    // Otherwise the planner walks the whole graph after each rule that fires.
    planner.setLargePlanMode(true);
    planner.setRoot(prepared);
    return AqlRel.of(planner.findBestExp());
  }

  private static AqlRel applyToBodies(AqlRel node, List<AqlRule<?>> rules) {
    return node.mapInputs(input -> applyToBodies(input, rules))
        .mapBody(body -> applyRules(body, rules));
  }
}
