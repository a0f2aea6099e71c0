package dev.quiver.graph.analytics;

import dev.quiver.core.vector.Vector;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.adjacency.Vertices;
import dev.quiver.graph.traversal.DirectionOptimizingBfs;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.TraversalCallbacks;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.graph.traversal.TraversalSearch;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;
import java.util.List;

/**
 * The distance of every vertex from one source, in steps or by weight; null where there is no path.
 */
final class ShortestDistances {
  private ShortestDistances() {}

  static List<Vector> run(AlgorithmInput input, AlgorithmOptions options) {
    int source = input.graph().vertices().idOf(options.values().attribute("source"), true);
    if (source == Vertices.INVALID) {
      throw options.invalid("source", "a document or its _id");
    }
    AdjacencySet adjacencySet = input.graph().adjacencySet(options.direction());
    String attribute = options.text("weightAttribute");
    double fallback = options.number("defaultWeight", 1, Double.MAX_VALUE);
    double[] distances = input.doubles();
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    if (source >= 0 && source < input.size()) {
      try (Workspace workspace = Workspace.borrow(adjacencySet.vertexCount(), input.memory())) {
        TraversalOptions walk =
            new TraversalOptions(
                0,
                Integer.MAX_VALUE,
                TraversalOptions.Order.WEIGHTED,
                TraversalOptions.Uniqueness.GLOBAL,
                true);
        if (attribute == null) {
          new DirectionOptimizingBfs(adjacencySet, walk, workspace, input.work())
              .run(
                  source,
                  (vertices, from, end, depth) -> {
                    Arrays.stream(vertices, from, end)
                        .forEach(vertex -> distances[vertex] = depth * fallback);
                    return true;
                  });
        } else {
          TraversalCallbacks callbacks =
              TraversalCallbacks.plain(adjacencySet, paths -> record(paths, distances));
          EdgeWeights weights =
              input.graph().edges().weights(List.of(attribute), fallback, input.work());
          new TraversalSearch(
                  walk, adjacencySet, callbacks, weights, null, null, 1024, workspace, input.work())
              .run(new int[] {source}, 1, false);
        }
      }
    }
    return List.of(input.numbers(vertex -> distances[vertex]));
  }

  private static boolean record(PathBatch paths, double[] distances) {
    for (int index = 0; index < paths.count(); index++) {
      distances[paths.tree().vertices()[paths.node(index)]] =
          paths.tree().weights()[paths.node(index)];
    }
    return true;
  }
}
