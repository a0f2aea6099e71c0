package dev.quiver.graph.paths;

import dev.quiver.graph.traversal.VertexSet;

/**
 * What a shortest path may not use.
 *
 * @param edges a few, which all leave the source
 */
record PathExclusions(VertexSet vertices, int source, int[] edges) {
  /** Whether the entry of {@code from} may not be followed, in either direction. */
  boolean forbid(int from, int to, int edge) {
    if (from == source || to == source) {
      for (int banned : edges) {
        if (banned == edge) {
          return true;
        }
      }
    }
    return vertices.contains(to);
  }
}
