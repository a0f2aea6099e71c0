package dev.quiver.frontend.graph;

import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.RebalanceRel;

/**
 * Deals the first rows of a search of several steps out to all threads, even where they seem too
 * few to matter: edges lead mostly to vertices with many edges, which average degrees do not show.
 *
 * <pre>Aggregate(Traverse(Traverse(few)))  →  Aggregate(Traverse(Rebalance(Traverse(few))))</pre>
 */
final class TraversalRepartitionRule {
  private static final double MOST_ROWS = 100_000;
  private static final double LEAST_VERTICES = 10_000;

  private TraversalRepartitionRule() {}

  /** Only under an aggregate, which takes all the rows anyway. */
  static AqlRel rewrite(AqlRel node) {
    return node instanceof AggregateRel && !node.hasOuter()
        ? node.mapInputs(TraversalRepartitionRule::deal)
        : node;
  }

  private static AqlRel deal(AqlRel node) {
    if (!StreamingOperatorChain.admits(node) && !(node instanceof EndCountRel)) {
      return node;
    }
    AqlRel dealt = node.mapInputs(TraversalRepartitionRule::deal);
    TraversalSpec spec =
        switch (node) {
          case TraversalRel traversal -> traversal.route();
          case PathCountRel count when !count.route().isOneStep() -> count.route();
          case EndCountRel count
              when count.route().isRestricted()
                  || count.route().dependsOnVisitOrder()
                  || count.route().walk().maxDepth() > 2 ->
              count.route();
          default -> null;
        };
    if (spec == null
        || node.input().rows() < 2
        || node.input().rows() > MOST_ROWS
        || GraphEstimates.vertices(spec.edges(), node.planning()) < LEAST_VERTICES) {
      return dealt;
    }
    boolean further = spec.walk().maxDepth() > 1;
    for (AqlRel below = dealt.input(); !below.inputs().isEmpty(); below = below.input()) {
      if (below instanceof RebalanceRel) {
        return dealt;
      }
      further |= below instanceof TraversalRel || below instanceof EndCountRel;
    }
    return further ? dealt.withInput(new RebalanceRel(dealt.input())) : dealt;
  }
}
