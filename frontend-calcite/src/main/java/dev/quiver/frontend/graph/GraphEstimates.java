package dev.quiver.frontend.graph;

import dev.quiver.core.value.Casts;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import java.util.List;
import java.util.Map;

/** Guesses at the size of searches, from the statistics of {@code _from} and {@code _to}. */
public final class GraphEstimates {
  /** Following one edge, in the units of {@code CostModel}. */
  static final double STEP = 2;

  /** Finding a start vertex and its runs. */
  static final double START = 10;

  /** Reading an edge's attributes against the order in which they lie. */
  static final double SCATTERED_EDGE = 10;

  private static final double MOST_PATHS = 1e9;

  private GraphEstimates() {}

  /** The number of vertices that have edges. */
  static double vertices(EdgeSelection edges, PlanningContext planning) {
    double vertices = 1;
    for (String name : edges.directions().keySet()) {
      vertices =
          Math.max(
              vertices,
              Math.max(
                  ends(name, "_from", planning).distinct(),
                  ends(name, "_to", planning).distinct()));
    }
    return vertices;
  }

  /** The mean number of edges to follow, among the vertices that have any. */
  static double degree(EdgeSelection edges, PlanningContext planning) {
    double entries = 0;
    double starts = 1;
    for (Map.Entry<String, Direction> entry : edges.directions().entrySet()) {
      for (String end : List.of("_from", "_to")) {
        if (entry.getValue() != (end.equals("_from") ? Direction.INBOUND : Direction.OUTBOUND)) {
          PathStatistics ends = ends(entry.getKey(), end, planning);
          entries += (double) ends.count();
          starts = Math.max(starts, ends.distinct());
        }
      }
    }
    return entries / starts;
  }

  /**
   * The number of paths from one start whose length is from {@code least} to the walk's greatest.
   */
  static double paths(
      EdgeSelection edges, TraversalOptions walk, int least, PlanningContext planning) {
    double degree = Math.max(1.01, degree(edges, planning));
    double paths =
        Math.pow(degree, Math.min(least, 1000))
            * (Math.pow(degree, walk.maxDepth() - least + 1.0) - 1)
            / (degree - 1);
    return Math.min(paths, walk.isGlobal() ? vertices(edges, planning) : MOST_PATHS);
  }

  /** Tells the statistics from which collection a vertex or an edge most likely comes. */
  public static void describe(
      Variable variable, boolean edge, EdgeSelection edges, PlanningContext planning) {
    Map.Entry<String, Direction> first = edges.directions().firstEntry();
    if (first == null) {
      return;
    }
    String name =
        edge
            ? first.getKey()
            : Casts.toText(
                    ends(
                            first.getKey(),
                            first.getValue() == Direction.INBOUND ? "_from" : "_to",
                            planning)
                        .least())
                .split("/", -1)[0];
    if (planning.snapshot().findCollection(name) instanceof CollectionSnapshot collection) {
      planning.statistics().define(variable, ValueOrigin.document(collection));
    }
  }

  private static PathStatistics ends(
      String collection, String attribute, PlanningContext planning) {
    return planning.snapshot().collection(collection).statistics(List.of(attribute));
  }

  /** Whether the node lists paths, in a graph of at least so many edges. */
  public static boolean listsPaths(AqlRel node, long minEdges) {
    TraversalSpec spec =
        switch (node) {
          case TraversalRel traversal -> traversal.spec();
          case PathCountRel count when !count.spec().isOneStep() -> count.spec();
          case EndCountRel count
              when count.spec().isRestricted()
                  || count.spec().dependsOnVisitOrder()
                  || count.spec().walk().maxDepth() > 2 ->
              count.spec();
          default -> null;
        };
    return spec != null
        && spec.edges().directions().keySet().stream()
                .mapToLong(name -> node.planning().snapshot().collection(name).count())
                .sum()
            >= minEdges;
  }
}
