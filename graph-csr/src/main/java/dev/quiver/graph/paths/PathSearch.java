package dev.quiver.graph.paths;

import static java.util.Objects.requireNonNull;

import dev.quiver.graph.Work;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.adjacency.Lanes;
import dev.quiver.graph.traversal.PathBuffer;
import dev.quiver.graph.traversal.PathConsumer;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.Workspace;
import org.jspecify.annotations.Nullable;

/** One thread's search for paths between pairs of vertices. No path repeats a vertex. */
public final class PathSearch {
  /** A search is taken to cost this many steps, for the sake of passing on waiting results. */
  private static final int SEARCH_EFFORT = 512;

  private final PathQuery query;
  private final int vertexCount;
  private final @Nullable EdgeWeights weights;
  private final PathTree results;
  private final PathBuffer buffer;
  private final RouteFinder finder;
  private final @Nullable RankedRoutes ranked;
  private final @Nullable BoundedRoutes bounded;

  /** Without weights, each edge counts as 1. */
  public PathSearch(
      PathQuery query,
      Lanes lanes,
      @Nullable EdgeWeights weights,
      PathConsumer consumer,
      int batchSize,
      Workspace workspace,
      Work work) {
    this.query = query;
    this.weights = weights;
    vertexCount = lanes.vertexCount();
    results = workspace.tree();
    buffer = new PathBuffer(results, consumer, batchSize, work);
    finder =
        weights == null
            ? new FewestSteps(lanes, workspace, work)
            : new LeastWeight(lanes, weights, workspace, work);
    ranked =
        query.kind() == PathQuery.Kind.K_SHORTEST_PATHS
            ? new RankedRoutes(finder, weights, workspace)
            : null;
    bounded =
        query.kind() == PathQuery.Kind.K_PATHS || query.kind() == PathQuery.Kind.ALL_SHORTEST_PATHS
            ? new BoundedRoutes(lanes, results, buffer, workspace, work)
            : null;
  }

  /** Searches for each pair without a negative id, in order. Gives false if the consumer did. */
  public boolean run(int[] sources, int[] targets, int count) {
    for (int origin = 0; origin < count; origin++) {
      if (sources[origin] >= 0
          && targets[origin] >= 0
          && !(search(sources[origin], targets[origin], origin) && buffer.spend(SEARCH_EFFORT))) {
        return false;
      }
    }
    return buffer.flush();
  }

  private boolean search(int source, int target, int origin) {
    if (source == target) {
      return query.minLength() > 0 || send(new Route(new int[] {source}, new int[0]), origin);
    }
    if (Math.max(source, target) >= vertexCount) {
      return true;
    }
    return switch (query.kind()) {
      case SHORTEST_PATH -> {
        Route route = finder.find(source, target, null);
        yield route == null || send(route, origin);
      }
      case K_SHORTEST_PATHS ->
          requireNonNull(ranked)
              .run(source, target, route -> send(route, origin) && buffer.flush());
      case ALL_SHORTEST_PATHS -> {
        Route route = finder.find(source, target, null);
        yield route == null
            || requireNonNull(bounded).run(source, target, route.length(), route.length(), origin);
      }
      case K_PATHS ->
          requireNonNull(bounded).run(source, target, query.minLength(), query.maxLength(), origin);
    };
  }

  private boolean send(Route route, int origin) {
    if (buffer.isEmpty()) {
      results.clear();
    }
    int root = results.addRoot(route.vertices()[0], origin);
    int last = root;
    for (int step = 0; step < route.length(); step++) {
      int edge = route.edges()[step];
      last =
          results.addChild(
              last,
              route.vertices()[step + 1],
              edge,
              results.weights()[last] + (weights == null ? 1 : weights.of(edge)));
    }
    for (int node = query.kind() == PathQuery.Kind.SHORTEST_PATH ? root : last;
        node <= last;
        node++) {
      if (!buffer.add(node)) {
        return false;
      }
    }
    return buffer.spend(route.length());
  }
}
