package dev.quiver.graph.paths;

import static java.util.Objects.requireNonNull;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.traversal.PathBatcher;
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
  private final @Nullable ShortestPathTrees trees;
  private final GraphWorker work;
  private final PathBatcher buffer;
  private final ShortestPathFinder finder;
  private final @Nullable YenKShortestPaths ranked;
  private final @Nullable BoundedPathEnumerator bounded;

  /** Without weights, each edge counts as 1. */
  public PathSearch(
      PathQuery query,
      AdjacencySet adjacencySet,
      @Nullable EdgeWeights weights,
      @Nullable ShortestPathTrees trees,
      PathConsumer consumer,
      int batchSize,
      Workspace workspace,
      GraphWorker work) {
    this.query = query;
    this.weights = weights;
    this.trees = trees;
    this.work = work;
    vertexCount = adjacencySet.vertexCount();
    results = workspace.tree();
    buffer = new PathBatcher(results, consumer, batchSize, work);
    finder =
        weights == null
            ? new BidirectionalBfs(adjacencySet, workspace, work)
            : new BidirectionalDijkstra(adjacencySet, weights, workspace, work);
    ranked =
        query.kind() == PathQuery.Kind.K_SHORTEST_PATHS
            ? new YenKShortestPaths(finder, weights, workspace)
            : null;
    bounded =
        query.kind() == PathQuery.Kind.K_PATHS || query.kind() == PathQuery.Kind.ALL_SHORTEST_PATHS
            ? new BoundedPathEnumerator(adjacencySet, results, buffer, workspace, work)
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

  /**
   * Adds a root for each target that is at most so many steps from its source, another vertex.
   * Gives their number.
   */
  public static int connect(
      AdjacencySet adjacencySet,
      int[] sources,
      int[] targets,
      int count,
      int most,
      PathTree arrivals,
      Workspace workspace,
      GraphWorker work) {
    BidirectionalBfs finder = new BidirectionalBfs(adjacencySet, workspace, work);
    int found = 0;
    for (int row = 0; row < count; row++) {
      if (sources[row] >= 0
          && Math.max(sources[row], targets[row]) < adjacencySet.vertexCount()
          && finder.find(sources[row], targets[row], null, most) != null) {
        found = arrivals.addRoot(targets[row], row) + 1;
      }
    }
    return found;
  }

  private boolean search(int source, int target, int origin) {
    if (source == target) {
      return query.minLength() > 0 || send(new FoundPath(new int[] {source}, new int[0]), origin);
    }
    if (Math.max(source, target) >= vertexCount) {
      return true;
    }
    return switch (query.kind()) {
      case SHORTEST_PATH -> {
        FoundPath path =
            trees == null
                ? finder.find(source, target, null)
                : trees.find(source, target, finder, work);
        yield path == null || send(path, origin);
      }
      case K_SHORTEST_PATHS ->
          requireNonNull(ranked).run(source, target, path -> send(path, origin) && buffer.flush());
      case ALL_SHORTEST_PATHS -> {
        FoundPath path = finder.find(source, target, null);
        yield path == null
            || requireNonNull(bounded).run(source, target, path.length(), path.length(), origin);
      }
      case K_PATHS ->
          requireNonNull(bounded).run(source, target, query.minLength(), query.maxLength(), origin);
    };
  }

  private boolean send(FoundPath path, int origin) {
    if (buffer.isEmpty()) {
      results.clear();
    }
    int root = results.addRoot(path.vertices()[0], origin);
    int last = root;
    for (int step = 0; step < path.length(); step++) {
      int edge = path.edges()[step];
      last =
          results.addChild(
              last,
              path.vertices()[step + 1],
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
    return buffer.spend(path.length());
  }
}
