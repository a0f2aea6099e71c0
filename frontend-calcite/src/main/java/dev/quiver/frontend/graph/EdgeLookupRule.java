package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.graph.Direction;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns a join on an end of edges into a step along the adjacency lists, which serve as ArangoDB's
 * edge index does. The other graph passes then apply to it, and the cost-based planner may still
 * turn it back.
 *
 * <pre>Filter[e._to == x](Join(rows, Scan e))  →  Traverse[inbound from x](rows)</pre>
 *
 * Not for a loop with OPTIONS, which may name an index, or where the scan's own conditions leave
 * fewer edges than there are rows to look up.
 */
public final class EdgeLookupRule {
  private EdgeLookupRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof FilterRel filter)
        || !(filter.input() instanceof JoinRel join)
        || !join.isCross()
        || !(join.build() instanceof ScanRel scan)
        || !scan.hasAdjacency()
        || !filter.effect().isSkippable()
        || (!scan.conditions().isEmpty() && scan.rows() < join.input().rows())) {
      return node;
    }
    for (Expression condition : filter.conditions()) {
      for (int side = 0; side < 2 && condition.operator() == ScalarOperator.EQUAL; side++) {
        if (scan.isEnd(condition.argument(side))
            && condition.isQuiet()
            && !condition.argument(1 - side).variables().contains(scan.document())) {
          scan.planning().applied(OptimizerRule.LOOK_UP_EDGES);
          return FilterRel.over(
              lookUp(scan, join.input(), condition.argument(side), condition.argument(1 - side)),
              filter.conditions().stream().filter(other -> !other.equals(condition)).toList());
        }
      }
    }
    return node;
  }

  /** The edges whose given end leads away from the vertices. */
  static EdgeSelection leaving(ScanRel scan, Expression end) {
    String collection = scan.collection().name();
    return new EdgeSelection(
        List.of(collection),
        new TreeMap<>(
            Map.of(
                collection,
                end.path().contains("_from") ? Direction.OUTBOUND : Direction.INBOUND)));
  }

  /** For each row, the scan's edges whose end has the name. */
  public static AqlRel lookUp(ScanRel scan, AqlRel rows, Expression end, Expression name) {
    PathOutputs edge = PathOutputs.NONE.with(scan.document(), PathPart.LAST_EDGE);
    return FilterRel.over(
        new TraversalRel(
            rows, TraversalSpec.lookup(name, leaving(scan, end), List.of(), edge, List.of())),
        scan.conditions());
  }
}
