package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.store.index.IndexDefinition;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds edges by an end in the adjacency lists, which serve as ArangoDB's edge index does.
 *
 * <pre>
 * Scan[e._from == c] e                     →  Traverse[outbound from c] e
 * Filter[e._to == x](Join(rows, Scan e))   →  Traverse[inbound from x](rows)
 * </pre>
 *
 * Not for a loop with OPTIONS, which may name an index, or where the scan's own conditions leave
 * fewer edges than there are rows to look up.
 */
public final class EdgeLookupRule {

  private EdgeLookupRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (node instanceof ScanRel scan && isPlain(scan)) {
      return byConstant(scan);
    }
    if (node instanceof FilterRel filter
        && filter.input() instanceof JoinRel join
        && join.isCross()
        && join.build() instanceof ScanRel scan
        && isPlain(scan)
        && filter.effect().isSkippable()
        && (scan.conditions().isEmpty() || scan.rows() >= join.input().rows())) {
      for (Rex condition : filter.conditions()) {
        int side = endSide(scan, condition);
        if (side >= 0 && condition.operator() == ScalarOperator.EQUAL) {
          return FilterRel.over(
              lookUp(join.input(), scan, condition.argument(side), condition.argument(1 - side)),
              without(filter.conditions(), condition));
        }
      }
    }
    return node;
  }

  /** Whether it scans edges as they are before the query, and asks for no particular way. */
  static boolean isPlain(ScanRel scan) {
    return scan.planning().hasAdjacency()
        && scan.collection().source() == null
        && scan.collection().isEdge()
        && Graph.fitsMemory(scan.planning().snapshot(), scan.collection())
        && scan.options().shape().names().isEmpty()
        && !scan.planning().collectionsWritten().contains(scan.collection().name());
  }

  private static AqlRel byConstant(ScanRel scan) {
    Rex condition =
        scan.conditions().stream()
            .filter(each -> endSide(scan, each) >= 0)
            .min(Comparator.comparing(each -> each.operator() == ScalarOperator.IN))
            .orElse(null);
    if (condition == null
        || scan.conditions().stream()
            .anyMatch(
                each ->
                    each.operator() == ScalarOperator.EQUAL
                        && each.arguments().stream().anyMatch(scan::isKeyOrId))) {
      return scan;
    }
    // A vertex-centric index can spare most of a vertex's edges.
    if (new IndexSelection(scan).best(scan.conditions(), null) instanceof IndexAccess access
        && !access.indexes().contains(IndexDefinition.EDGE)) {
      return scan;
    }
    int side = endSide(scan, condition);
    AqlRel rows = new UnitRel(scan.planning());
    Rex name = condition.argument(1 - side);
    if (condition.operator() == ScalarOperator.IN) {
      Variable element = scan.planning().temporary();
      rows = UnnestRel.overDistinct(rows, name, element);
      name = Rex.reference(element);
    }
    return lookUp(
        rows,
        scan.withConditions(without(scan.conditions(), condition)),
        condition.argument(side),
        name);
  }

  private static List<Rex> without(List<Rex> conditions, Rex taken) {
    return conditions.stream().filter(other -> !other.equals(taken)).toList();
  }

  /**
   * The side of a comparison that is an end of the scan's edge while the other is not of it; or -1.
   */
  private static int endSide(ScanRel scan, Rex condition) {
    int sides =
        condition.effect() != Effect.NONE
            ? 0
            : condition.operator() == ScalarOperator.EQUAL
                ? 2
                : condition.operator() == ScalarOperator.IN ? 1 : 0;
    for (int side = 0; side < sides; side++) {
      if (isEnd(condition.argument(side), scan.document())
          && !condition.argument(1 - side).variables().contains(scan.document())) {
        return side;
      }
    }
    return -1;
  }

  static boolean isEnd(Rex value, Variable edge) {
    return value.form() instanceof ExpressionKind.Attribute(String name)
        && (name.equals("_from") || name.equals("_to"))
        && edge.equals(value.argument(0).variable());
  }

  /** The edges whose given end leads away from the vertices. */
  static EdgeSelection leaving(ScanRel scan, Rex end) {
    String collection = scan.collection().name();
    return new EdgeSelection(
        List.of(collection),
        new TreeMap<>(
            Map.of(
                collection,
                end.path().contains("_from") ? Direction.OUTBOUND : Direction.INBOUND)));
  }

  /** For each row, the scan's edges whose end has the name. */
  static AqlRel lookUp(AqlRel rows, ScanRel scan, Rex end, Rex name) {
    scan.planning().applied(OptimizerRule.LOOK_UP_EDGES);
    TraversalSpec spec =
        new TraversalSpec(
            name,
            true,
            leaving(scan, end),
            new TraversalOptions(
                1, 1, TraversalOptions.Order.DFS, TraversalOptions.Uniqueness.NONE, true),
            List.of(),
            IndexHints.NONE,
            null,
            PathOutputs.NONE.with(scan.document(), PathPart.LAST_EDGE),
            Rex.FALSE,
            List.of(),
            null,
            true,
            false);
    return FilterRel.over(new TraversalRel(rows, spec), scan.conditions());
  }
}
