package dev.quiver.graph.paths;

import dev.quiver.graph.traversal.VertexSet;

/**
 * What a shortest path may not use.
 *
 * @param edges a few, which all leave the source
 */
record PathExclusions(VertexSet vertices, int source, int[] edges) {
  /** The source of edges that may lie anywhere. */
  static final int ANYWHERE = -1;

  /** Whether the entry of {@code from} may not be followed, in either direction. */
  boolean forbid(int from, int to, int edge) {
    if (source == ANYWHERE || from == source || to == source) {
      for (int banned : edges) {
        if (banned == edge) {
          return true;
        }
      }
    }
    return vertices.contains(to);
  }
}
