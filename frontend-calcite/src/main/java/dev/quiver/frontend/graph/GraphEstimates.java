package dev.quiver.frontend.graph;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.ValueFrequencies;
import dev.quiver.store.encoding.Names;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Guesses at the size of searches, from the statistics of {@code _from} and {@code _to}. */
public final class GraphEstimates {
  /** Following one edge, in the units of {@code CostModel}. */
  static final double STEP = 2;

  /** Finding a start vertex and its runs. */
  static final double START = 10;

  /** Reading an edge's attributes against the order in which they lie. */
  static final double SCATTERED_EDGE = 10;

  private static final double MOST_PATHS = 1e9;
  private static final double LEAST_PATHS = 0.01;
  private static final int MOST_DEPTH = 64;

  private GraphEstimates() {}

  /** The number of vertices that have edges. */
  static double vertices(EdgeSelection edges, PlanningContext planning) {
    double vertices = 1;
    for (String name : edges.directions().keySet()) {
      vertices =
          Math.max(
              vertices,
              Math.max(
                  ends(name, Names.FROM, planning).distinct(),
                  ends(name, Names.TO, planning).distinct()));
    }
    return vertices;
  }

  /** The mean number of edges to follow from a vertex that edges of the same kind have led to. */
  static double degree(EdgeSelection edges, PlanningContext planning) {
    return degree(Expression.NULL, edges, edges, planning);
  }

  /**
   * The mean number of edges to follow from a start.
   *
   * @param arrival the edges that have led to it, if any
   */
  private static double degree(
      Expression start,
      @Nullable EdgeSelection arrival,
      EdgeSelection edges,
      PlanningContext planning) {
    double degree = 0;
    for (Map.Entry<String, Direction> entry : edges.directions().entrySet()) {
      Direction came = arrival == null ? null : arrival.directions().get(entry.getKey());
      for (String end : List.of(Names.FROM, Names.TO)) {
        Direction leaving = end.equals(Names.FROM) ? Direction.OUTBOUND : Direction.INBOUND;
        if (entry.getValue() == leaving || entry.getValue() == Direction.ANY) {
          PathStatistics ids = ends(entry.getKey(), end, planning);
          double share = shareOfStart(start, entry.getKey(), end, planning);
          // To go back along an edge is to be at a hub as often as the hub has edges.
          degree +=
              (double) ids.count()
                  * (came == null || came == leaving
                      ? share
                      : Math.max(share, ids.frequencies().repeatShare()));
        }
      }
    }
    return degree;
  }

  /** The share of a collection's edges that have one start at this end. */
  private static double shareOfStart(
      Expression start, String edges, String end, PlanningContext planning) {
    PathStatistics ids = ends(edges, end, planning);
    if (planning.statistics().peek(start) instanceof StringValue id) {
      return ids.shareOf(id);
    }
    ValueOrigin origin = planning.statistics().origin(start);
    if (origin.collection() instanceof CollectionSnapshot home && origin.identifies()) {
      double share = homes(edges, end, planning).shareOf(Value.of(home.name()));
      if (share > 0) {
        return share / Math.max(1, home.estimatedCount());
      }
    }
    return 1 / Math.max(1, ids.distinct());
  }

  /**
   * The number of paths from one start whose length is from {@code least} to the walk's greatest.
   */
  static double paths(
      Expression start,
      EdgeSelection edges,
      TraversalOptions walk,
      int least,
      PlanningContext planning) {
    double paths = least == 0 ? 1 : 0;
    double atDepth = degree(start, planning.statistics().arrival(start), edges, planning);
    double onward =
        walk.maxDepth() < 2 ? 0 : degree(edges, planning) * onwardShare(edges, planning);
    for (int depth = 1;
        depth <= Math.min(walk.maxDepth(), MOST_DEPTH) && paths < MOST_PATHS;
        depth++) {
      paths += depth >= Math.min(least, MOST_DEPTH) ? atDepth : 0;
      atDepth = Math.min(MOST_PATHS, atDepth * onward);
    }
    return Math.clamp(paths, LEAST_PATHS, walk.isGlobal() ? vertices(edges, planning) : MOST_PATHS);
  }

  /** The share of the vertices that have edges to follow. */
  private static double onwardShare(EdgeSelection edges, PlanningContext planning) {
    double starts = 0;
    for (Map.Entry<String, Direction> entry : edges.directions().entrySet()) {
      if (entry.getValue() == Direction.ANY) {
        return 1;
      }
      starts =
          Math.max(
              starts,
              ends(
                      entry.getKey(),
                      entry.getValue() == Direction.OUTBOUND ? Names.FROM : Names.TO,
                      planning)
                  .distinct());
    }
    return starts / vertices(edges, planning);
  }

  /** Tells the statistics from which collection a vertex or an edge most likely comes. */
  public static void describe(
      Variable variable, boolean edge, EdgeSelection edges, PlanningContext planning) {
    Map.Entry<String, Direction> last = edges.directions().lastEntry();
    if (last == null) {
      return;
    }
    String name = last.getKey();
    if (!edge) {
      planning.statistics().arrivesBy(variable, edges);
      List<ValueFrequencies.Common> homes =
          homes(name, last.getValue() == Direction.INBOUND ? Names.FROM : Names.TO, planning)
              .common();
      name = homes.isEmpty() ? "" : Casts.toText(homes.getFirst().value());
    }
    if (planning.snapshot().findCollection(name) instanceof CollectionSnapshot collection) {
      planning.statistics().define(variable, ValueOrigin.document(collection));
    }
  }

  /** The vertex collections at one end of the edges. */
  private static ValueFrequencies homes(String collection, String end, PlanningContext planning) {
    return planning
        .snapshot()
        .collection(collection)
        .statistics(List.of(end, CollectionSnapshot.COLLECTION_OF_ID))
        .frequencies();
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
