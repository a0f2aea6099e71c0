package dev.quiver.graph.traversal;

/**
 * Which paths a traversal gives, and in which order.
 *
 * @param uniqueEdges whether a path may not use an edge twice
 */
public record TraversalOptions(
    int minDepth, int maxDepth, Order order, Uniqueness uniqueVertices, boolean uniqueEdges) {
  /** The {@code order} option. */
  public enum Order {
    DFS,
    BFS,
    WEIGHTED
  }

  /** The {@code uniqueVertices} option. */
  public enum Uniqueness {
    NONE,
    PATH,
    GLOBAL
  }

  public boolean isGlobal() {
    return uniqueVertices == Uniqueness.GLOBAL;
  }

  /** Whether a start counts as reached only if a path leads back to it. */
  public boolean mayReturn() {
    return minDepth > 0 && uniqueVertices == Uniqueness.NONE;
  }
}
