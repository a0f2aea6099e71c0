package dev.quiver.frontend.optimizer;

import static dev.quiver.exec.plan.OptimizerRule.AGGREGATE_ARRAYS;
import static dev.quiver.exec.plan.OptimizerRule.AGGREGATE_EAGERLY;
import static dev.quiver.exec.plan.OptimizerRule.BUILD_PATHS_LATE;
import static dev.quiver.exec.plan.OptimizerRule.COUNT_PATHS;
import static dev.quiver.exec.plan.OptimizerRule.COUNT_PATH_ENDS;
import static dev.quiver.exec.plan.OptimizerRule.DECORRELATE_SUBQUERIES;
import static dev.quiver.exec.plan.OptimizerRule.HOIST_CONSTANTS;
import static dev.quiver.exec.plan.OptimizerRule.INLINE_SUBQUERIES;
import static dev.quiver.exec.plan.OptimizerRule.INLINE_VARIABLES;
import static dev.quiver.exec.plan.OptimizerRule.INTERSECT_NEIGHBOURS;
import static dev.quiver.exec.plan.OptimizerRule.JOIN_ARRAYS;
import static dev.quiver.exec.plan.OptimizerRule.JOIN_TRAVERSALS;
import static dev.quiver.exec.plan.OptimizerRule.LIMIT_JOINS;
import static dev.quiver.exec.plan.OptimizerRule.LOOK_UP_EDGES;
import static dev.quiver.exec.plan.OptimizerRule.LOOK_UP_KEYS;
import static dev.quiver.exec.plan.OptimizerRule.MATERIALIZE_LATE;
import static dev.quiver.exec.plan.OptimizerRule.NARROW_SUBQUERIES;
import static dev.quiver.exec.plan.OptimizerRule.ORDER_JOINS;
import static dev.quiver.exec.plan.OptimizerRule.PRUNE_GROUPS;
import static dev.quiver.exec.plan.OptimizerRule.PUSH_DOWN_OFFSETS;
import static dev.quiver.exec.plan.OptimizerRule.PUSH_DOWN_PATH_FILTERS;
import static dev.quiver.exec.plan.OptimizerRule.PUSH_DOWN_PROJECTIONS;
import static dev.quiver.exec.plan.OptimizerRule.REACH_VERTICES_ONCE;
import static dev.quiver.exec.plan.OptimizerRule.READ_EDGE_ENDS;
import static dev.quiver.exec.plan.OptimizerRule.READ_PATH_PARTS;
import static dev.quiver.exec.plan.OptimizerRule.REBALANCE;
import static dev.quiver.exec.plan.OptimizerRule.REMOVE_UNOBSERVED_SORTS;
import static dev.quiver.exec.plan.OptimizerRule.REMOVE_UNUSED_VARIABLES;
import static dev.quiver.exec.plan.OptimizerRule.RESTRICT_GLOBAL_TRAVERSALS;
import static dev.quiver.exec.plan.OptimizerRule.REVERSE_TRAVERSALS;
import static dev.quiver.exec.plan.OptimizerRule.SEMI_JOIN_SUBQUERIES;
import static dev.quiver.exec.plan.OptimizerRule.SIMPLIFY_EXPRESSIONS;
import static dev.quiver.exec.plan.OptimizerRule.SORT_WITHIN_GROUPS;
import static dev.quiver.exec.plan.OptimizerRule.USE_INDEXES;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.DefineRel;
import dev.quiver.frontend.graph.EagerAggregationRule;
import dev.quiver.frontend.graph.EdgeEndpointRule;
import dev.quiver.frontend.graph.EdgeLookupRule;
import dev.quiver.frontend.graph.EdgeScanRule;
import dev.quiver.frontend.graph.LatePathRule;
import dev.quiver.frontend.graph.PathCountRule;
import dev.quiver.frontend.graph.PathFilterPushdownRule;
import dev.quiver.frontend.graph.PathProjectionRule;
import dev.quiver.frontend.graph.PathSearchFilterRule;
import dev.quiver.frontend.graph.ReachabilityRule;
import dev.quiver.frontend.graph.TargetPushdownRule;
import dev.quiver.frontend.rewrite.ArrayAggregation;
import dev.quiver.frontend.rewrite.DeadCodeElimination;
import dev.quiver.frontend.rewrite.GroupPruning;
import dev.quiver.frontend.rewrite.InvariantHoisting;
import dev.quiver.frontend.rewrite.SubqueryDemands;
import dev.quiver.frontend.rewrite.SubqueryMerging;
import dev.quiver.frontend.rewrite.SubqueryUnnesting;
import dev.quiver.frontend.rewrite.VariableInlining;
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.frontend.rules.ArrayJoinRule;
import dev.quiver.frontend.rules.CompoundKeyRule;
import dev.quiver.frontend.rules.ConditionRule;
import dev.quiver.frontend.rules.ExpansionJoinRule;
import dev.quiver.frontend.rules.FilterPushdownRule;
import dev.quiver.frontend.rules.LateEvaluationRule;
import dev.quiver.frontend.rules.MembershipJoinRule;
import dev.quiver.frontend.rules.SortMergeRule;
import dev.quiver.frontend.rules.SortedGroupRule;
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

/**
 * The passes that turn a bound query into its plan, and the order in which they run.
 *
 * <p>Take {@code FOR u IN users FOR o IN orders LET n = o.total FILTER o.user == u.id AND n > 9}.
 * {@code inline-variables} puts {@code o.total} in the place of {@code n}, {@code
 * remove-unused-variables} drops the LET, and {@code push-down-filters} moves {@code o.total > 9}
 * into the scan of orders. A second round changes nothing, so {@code order-joins} then makes a hash
 * join of the equality that is left.
 */
public final class Optimizer {
  /** One rewrite opens the way for another, but seldom more than a few times over. */
  private static final int MAX_ROUNDS = 8;

  /** When a pass runs; see {@link #optimize}. */
  private enum Phase {
    PREPARE,
    /** In rounds, on the whole query, since it must see every use of a variable. */
    SIMPLIFY,
    /** In the same rounds, and once on each hoisted constant. */
    PUSH_DOWN,
    /** Once, while the uses of all subqueries can still be seen. */
    BEFORE_HOISTING,
    SCAN_EDGES,
    COUNT,
    FINISH
  }

  /** A rewrite that runs if any of its rules is on. With several, it asks for each by itself. */
  private record Pass(Phase phase, UnaryOperator<AqlRel> rewrite, List<OptimizerRule> rules) {}

  private static final List<Pass> PASSES =
      List.of(
          pass(
              Phase.PREPARE,
              PathFilterPushdownRule::restrictGlobalTraversals,
              RESTRICT_GLOBAL_TRAVERSALS),
          pass(Phase.SIMPLIFY, VariableInlining::apply, INLINE_VARIABLES, SIMPLIFY_EXPRESSIONS),
          removeDeadCode(),
          pass(Phase.SIMPLIFY, ArrayAggregation::apply, AGGREGATE_ARRAYS),
          removeDeadCode(),
          // After dead code has gone, so that a group that nothing reads whole is no obstacle.
          pass(Phase.SIMPLIFY, eachNode(SortedGroupRule::rewrite), SORT_WITHIN_GROUPS),
          pass(Phase.PUSH_DOWN, eachNode(ExpansionJoinRule::rewrite), JOIN_ARRAYS),
          hep(
              Phase.PUSH_DOWN,
              new ConditionRule(),
              new FilterPushdownRule(),
              new ArrayJoinRule(),
              new MembershipJoinRule(),
              new SortMergeRule(),
              new LateEvaluationRule(),
              new TopNRule(),
              new SubqueryLimitRule()),
          // The graph passes need each filter to lie next to its scan or search.
          pass(Phase.PUSH_DOWN, eachNode(EdgeLookupRule::rewrite), LOOK_UP_EDGES),
          pass(Phase.PUSH_DOWN, PathProjectionRule::extract, READ_PATH_PARTS),
          pass(Phase.PUSH_DOWN, EdgeEndpointRule::extract, READ_EDGE_ENDS),
          pass(Phase.PUSH_DOWN, eachNode(PathFilterPushdownRule::rewrite), PUSH_DOWN_PATH_FILTERS),
          pass(Phase.PUSH_DOWN, eachNode(TargetPushdownRule::lookAhead), INTERSECT_NEIGHBOURS),
          pass(Phase.SIMPLIFY, GroupPruning::apply, PRUNE_GROUPS),
          pass(Phase.SIMPLIFY, SubqueryMerging::apply, INLINE_SUBQUERIES),
          pass(Phase.SIMPLIFY, SubqueryUnnesting::apply, INLINE_SUBQUERIES, SEMI_JOIN_SUBQUERIES),
          removeDeadCode(),
          pass(Phase.BEFORE_HOISTING, SubqueryDemands::apply, NARROW_SUBQUERIES),
          pass(Phase.SCAN_EDGES, eachNode(EdgeScanRule::rewrite), LOOK_UP_EDGES),
          pass(Phase.COUNT, eachNode(PathSearchFilterRule::rewrite), PUSH_DOWN_PATH_FILTERS),
          pass(Phase.COUNT, eachNode(ReachabilityRule::rewrite), REACH_VERTICES_ONCE),
          // After the other graph passes, since no filter can move into a count.
          pass(Phase.COUNT, eachNode(PathCountRule::rewrite), COUNT_PATHS, COUNT_PATH_ENDS),
          pass(Phase.COUNT, eachNode(EagerAggregationRule::rewrite), AGGREGATE_EAGERLY),
          pass(
              Phase.FINISH,
              plan -> CostPlanner.plan(plan, false),
              ORDER_JOINS,
              LIMIT_JOINS,
              LOOK_UP_KEYS,
              USE_INDEXES,
              LOOK_UP_EDGES,
              REVERSE_TRAVERSALS,
              JOIN_TRAVERSALS,
              DECORRELATE_SUBQUERIES),
          // The sort rules run again, since a join order may bring a sort of its own.
          hep(
              Phase.FINISH,
              new CompoundKeyRule(),
              new SortMergeRule(),
              new LateEvaluationRule(),
              new TopNRule(),
              new SearchTopNRule()),
          pass(Phase.FINISH, RepartitionRule::apply, REBALANCE),
          pass(Phase.FINISH, ProjectionPushdownRule::apply, PUSH_DOWN_PROJECTIONS),
          pass(Phase.FINISH, LateMaterializationRule::apply, MATERIALIZE_LATE),
          // No other pass knows what these make.
          pass(Phase.FINISH, eachNode(LatePathRule::rewrite), BUILD_PATHS_LATE),
          pass(Phase.FINISH, eachNode(TopNRule::pushDownOffset), PUSH_DOWN_OFFSETS));

  private Optimizer() {}

  /** Simplifies the query, splits its constants off as plans of their own, and finishes each. */
  public static AqlRel optimize(AqlRel query) {
    AqlRel plan = run(simplify(run(query, Phase.PREPARE)), Phase.BEFORE_HOISTING);
    List<InvariantHoisting.Definition> constants = List.of();
    if (query.planning().allows(HOIST_CONSTANTS)) {
      InvariantHoisting.Hoisted hoisted = InvariantHoisting.apply(plan);
      constants = hoisted.definitions();
      plan = constants.isEmpty() ? hoisted.query() : simplify(hoisted.query());
    }
    for (Phase phase : List.of(Phase.SCAN_EDGES, Phase.COUNT)) {
      AqlRel rewritten = run(plan, phase);
      plan = rewritten.equals(plan) ? plan : simplify(rewritten);
    }
    plan = run(plan, Phase.FINISH);
    for (InvariantHoisting.Definition constant : constants.reversed()) {
      AqlRel value =
          run(run(constant.plan(), Phase.SCAN_EDGES), Phase.PUSH_DOWN, Phase.COUNT, Phase.FINISH);
      plan = new DefineRel(plan, value, constant.variables());
    }
    return plan;
  }

  private static AqlRel simplify(AqlRel query) {
    AqlRel plan = query;
    int rewrites = -1;
    for (int round = 0; round < MAX_ROUNDS && rewrites != plan.planning().rewrites(); round++) {
      rewrites = plan.planning().rewrites();
      plan = run(plan, Phase.SIMPLIFY, Phase.PUSH_DOWN);
    }
    return plan;
  }

  /** Runs the passes of these phases, in the order of the list. */
  private static AqlRel run(AqlRel query, Phase... phases) {
    List<Phase> wanted = List.of(phases);
    AqlRel plan = query;
    for (Pass pass : PASSES) {
      if (wanted.contains(pass.phase())
          && pass.rules().stream().anyMatch(query.planning()::allows)) {
        plan = pass.rewrite().apply(plan);
      }
    }
    return plan;
  }

  private static Pass pass(Phase phase, UnaryOperator<AqlRel> rewrite, OptimizerRule... rules) {
    return new Pass(phase, rewrite, List.of(rules));
  }

  private static Pass removeDeadCode() {
    return pass(
        Phase.SIMPLIFY,
        DeadCodeElimination::apply,
        REMOVE_UNUSED_VARIABLES,
        REMOVE_UNOBSERVED_SORTS);
  }

  private static UnaryOperator<AqlRel> eachNode(UnaryOperator<AqlRel> rewrite) {
    return plan -> plan.transform(rewrite);
  }

  /** Rules that fire together until none matches. */
  private static Pass hep(Phase phase, AqlRule<?>... rules) {
    List<AqlRule<?>> all = List.of(rules);
    return new Pass(phase, plan -> applyRules(plan, all), all.stream().map(AqlRule::name).toList());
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
