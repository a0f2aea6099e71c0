package dev.quiver.graph.traversal;

/** Counts the last steps of paths without making them. */
public interface PathCounter {
  /** Counts each step from the vertex as a path. */
  void addRuns(int origin, int vertex, TraversalCallbacks.Hop hop);

  /** Counts a path to each of the vertices. */
  void addEnds(int origin, int[] vertices, int from, int end);

  /** Takes back one such path, which would repeat an edge. */
  void subtract(int origin, int end);
}
