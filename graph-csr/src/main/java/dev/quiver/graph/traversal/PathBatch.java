package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Some nodes of a tree.
 *
 * @param nodes holds them from position {@code first} on; if absent, they are the nodes from {@code
 *     first} on
 */
public record PathBatch(PathTree tree, int @Nullable [] nodes, int first, int count) {
  public static PathBatch range(PathTree tree, int from, int end) {
    return new PathBatch(tree, null, from, end - from);
  }

  public int node(int index) {
    return nodes == null ? first + index : nodes[first + index];
  }

  public PathBatch slice(int from, int size) {
    return new PathBatch(tree, nodes, first + from, size);
  }

  /** These nodes' entries in one of the tree's arrays. */
  public int[] gather(int[] field, Scratch scratch) {
    int[] values = scratch.ints(count);
    if (nodes == null) {
      System.arraycopy(field, first, values, 0, count);
    } else {
      for (int index = 0; index < count; index++) {
        values[index] = field[nodes[first + index]];
      }
    }
    return values;
  }
}
