package dev.quiver.graph.paths;

import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.traversal.PathTree;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A path on its own.
 *
 * @param edges one fewer than the vertices
 */
record FoundPath(int[] vertices, int[] edges) {
  /**
   * Joins two paths that end at the same vertex: one from the source, and one back from the target.
   */
  static FoundPath join(PathTree forward, int forwardNode, PathTree backward, int backwardNode) {
    int middle = forward.depths()[forwardNode];
    int length = middle + backward.depths()[backwardNode];
    FoundPath path = new FoundPath(new int[length + 1], new int[length]);
    for (int place = middle, node = forwardNode;
        node >= 0;
        place--, node = forward.parents()[node]) {
      path.vertices[place] = forward.vertices()[node];
      if (place > 0) {
        path.edges[place - 1] = forward.edges()[node];
      }
    }
    for (int place = middle, node = backwardNode; place < length; place++) {
      path.edges[place] = backward.edges()[node];
      node = backward.parents()[node];
      path.vertices[place + 1] = backward.vertices()[node];
    }
    return path;
  }

  int length() {
    return edges.length;
  }

  /** This route's first {@code steps} steps, and then another. */
  FoundPath divert(int steps, FoundPath rest) {
    FoundPath path =
        new FoundPath(
            Arrays.copyOf(vertices, steps + rest.vertices.length),
            Arrays.copyOf(edges, steps + rest.length()));
    System.arraycopy(rest.vertices, 0, path.vertices, steps, rest.vertices.length);
    System.arraycopy(rest.edges, 0, path.edges, steps, rest.length());
    return path;
  }

  double weight(@Nullable EdgeWeights weights) {
    double sum = 0;
    for (int edge : edges) {
      sum += weights == null ? 1 : weights.of(edge);
    }
    return sum;
  }
}
