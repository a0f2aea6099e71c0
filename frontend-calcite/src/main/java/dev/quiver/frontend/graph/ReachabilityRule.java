package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.DistinctRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.SemiJoinRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/**
 * Lets a traversal give each vertex once where nothing can tell how many paths lead to it. It then
 * takes linear time.
 *
 * <pre>
 * Distinct[v](Sort(Filter(Traverse v)))   →  the same, with each vertex once for each start
 * Count(Limit[1](Filter(Traverse v)))     →  likewise
 * Aggregate[by v](Traverse v (starts))    →  Aggregate[by v](Reach v (starts)), one search from all starts
 * </pre>
 */
public final class ReachabilityRule {
  /**
   * Where the order shows, starts are searched apart unless there are this many, and this much
   * work.
   */
  private static final double MANY_STARTS = 64;

  private static final double MUCH_WORK = 1e6;

  private final boolean orderShows;

  /**
   * Whether {@link PathCountRule} can count the paths by their ends, which suits two steps as well.
   */
  private final boolean grouped;

  private ReachabilityRule(boolean orderShows, boolean grouped) {
    this.orderShows = orderShows;
    this.grouped = grouped;
  }

  public static AqlRel rewrite(AqlRel node) {
    if (!node.effect().isSkippable()) {
      return node;
    }
    return switch (node) {
      case DistinctRel _ ->
          node.mapInputs(input -> new ReachabilityRule(true, false).asSet(input, node.reads()));
      case SemiJoinRel _ ->
          node.mapBody(
              build ->
                  new ReachabilityRule(false, false)
                      .asSet(build, Expression.variablesOf(node.expressions())));
      case AggregateRel groups
          when groups.calls().stream().allMatch(WeightedAggregates::ignoresRepeats) -> {
        boolean listed = groups.calls().stream().anyMatch(AggregateCall::ordered);
        yield node.mapInputs(
            input -> new ReachabilityRule(listed, !listed).asSet(input, node.reads()));
      }
      case AggregateRel groups
          when groups.reads().isEmpty()
              && groups.input() instanceof LimitRel limit
              && limit.end() == 1
              && !limit.fullCount() ->
          node.mapInputs(
              _ ->
                  limit.mapInputs(
                      input -> new ReachabilityRule(false, false).asSet(input, Set.of())));
      default -> node;
    };
  }

  /** Rewrites rows of which only the different values of the {@code needed} variables matter. */
  private AqlRel asSet(AqlRel node, Set<Variable> needed) {
    boolean passes =
        StreamingOperatorChain.admits(node)
            || (node.effect().isSkippable()
                && (node instanceof JoinRel
                    || (node instanceof SortRel sort && sort.limit() == SortRel.ALL)));
    if (!passes) {
      return node;
    }
    Set<Variable> below = new HashSet<>(needed);
    node.defines().forEach(below::remove);
    Set<Variable> carried = Set.copyOf(below);
    below.addAll(node.reads());
    AqlRel rewritten = node.mapInputs(input -> asSet(input, below));
    if (!(rewritten instanceof TraversalRel traversal)
        || !readsOnlyEnds(traversal.spec(), needed)) {
      return rewritten;
    }
    TraversalSpec spec = traversal.spec();
    TraversalOptions walk = spec.walk();
    boolean fromAll =
        !node.hasOuter() && Collections.disjoint(carried, traversal.input().variables());
    if (walk.maxDepth() < 2
        || (fromAll && grouped && walk.maxDepth() == 2 && walk.minDepth() > 0)) {
      return traversal;
    }
    if (fromAll && canMerge(traversal)) {
      node.planning().applied(OptimizerRule.REACH_VERTICES_ONCE);
      return new ReachRel(traversal.input(), spec.trim(needed, false));
    }
    // A short search for a known target is an intersection of lists, which is quicker still.
    if (spec.dependsOnVisitOrder()
        || (spec.target() != null && walk.maxDepth() <= 3)
        || (walk.minDepth() <= 1 && !isMemoryless(spec))) {
      return traversal;
    }
    node.planning().applied(OptimizerRule.REACH_VERTICES_ONCE);
    return new TraversalRel(traversal.input(), spec.with(walk, orderShows, true));
  }

  private static boolean readsOnlyEnds(TraversalSpec spec, Set<Variable> needed) {
    return spec.outputs().parts().entrySet().stream()
        .allMatch(
            output ->
                !needed.contains(output.getKey())
                    || output.getValue().equals(PathPart.LAST_VERTEX)
                    || output.getValue().equals(PathPart.LAST_NAME));
  }

  /** Whether a step is allowed or not whatever path comes before it. */
  private static boolean isMemoryless(TraversalSpec spec) {
    Set<Variable> onPath = new HashSet<>(spec.outputs().parts().keySet());
    onPath.remove(spec.outputs().find(PathPart.LAST_VERTEX));
    boolean plainPrune = Collections.disjoint(spec.prune().variables(), onPath);
    onPath.remove(spec.outputs().find(PathPart.LAST_EDGE));
    return plainPrune
        && spec.steps().stream()
            .allMatch(
                step ->
                    step.depth() == Traversal.EVERY_DEPTH
                        && Collections.disjoint(step.condition().variables(), onPath));
  }

  private boolean canMerge(TraversalRel traversal) {
    TraversalSpec spec = traversal.spec();
    double starts = traversal.input().rows();
    // Conditions are tested on the whole graph then, which a small search would not repay.
    boolean large =
        starts > MANY_STARTS
            && traversal.rows()
                > Math.max(MUCH_WORK, GraphEstimates.vertices(spec.edges(), traversal.planning()));
    return traversal.planning().runsLocally()
        && (large || (starts > 1 && !orderShows && spec.steps().isEmpty()))
        && spec.walk().minDepth() <= 1
        && spec.weighting() == null
        && spec.target() == null
        && !spec.prunes()
        && spec.vertexCollections().isEmpty()
        && !spec.edges().isMixed()
        && spec.steps().stream().allMatch(step -> step.restrictsGraph(spec.outputs().parts()));
  }
}
