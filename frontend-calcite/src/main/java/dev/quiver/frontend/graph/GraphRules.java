package dev.quiver.frontend.graph;

import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import java.util.ArrayList;
import java.util.List;

/**
 * The rewrites of graph queries. They are passes over the whole tree, not rules about one node, as
 * each must know what else reads a path.
 */
public final class GraphRules {
  private GraphRules() {}

  /** Moves work into the searches. Filters must have been pushed down as far as they go. */
  public static AqlRel steer(AqlRel root) {
    AqlRel plan = root.transform(EdgeLookupRule::rewrite);
    plan = EdgeEndpointRule.extract(PathProjectionRule.extract(plan));
    return plan.transform(
            node ->
                node instanceof FilterRel filter
                    ? PathFilterPushdownRule.push(filter, false)
                    : node)
        .transform(TargetPushdownRule::lookAhead);
  }

  /**
   * Groups edges by their ends through the adjacency lists. It opens the way for {@link #steer}.
   */
  public static AqlRel walkEdges(AqlRel root) {
    return root.transform(
        node -> node instanceof AggregateRel aggregate ? EdgeScanRule.rewrite(aggregate) : node);
  }

  /** Counts paths in place of making them. Comes last, since a count can no longer be steered. */
  public static AqlRel count(AqlRel root) {
    return root.transform(PathCountRule::rewrite);
  }

  /** Spreads searches over the threads. Comes when the plan is otherwise final. */
  public static AqlRel deal(AqlRel root) {
    return root.transform(TraversalRepartitionRule::rewrite);
  }

  /**
   * The one rewrite that shows in results, and so is made even without the optimizer: as in
   * ArangoDB, a step that a path filter forbids does not use up a globally unique vertex.
   */
  public static AqlRel required(AqlRel root) {
    List<AqlRel> global = new ArrayList<>();
    AqlRel _ =
        root.transform(
            node -> {
              if (node instanceof TraversalRel traversal && traversal.route().walk().isGlobal()) {
                global.add(node);
              }
              return node;
            });
    return global.isEmpty()
        ? root
        : PathProjectionRule.extract(root)
            .transform(
                node ->
                    node instanceof FilterRel filter
                        ? PathFilterPushdownRule.push(filter, true)
                        : node);
  }
}
