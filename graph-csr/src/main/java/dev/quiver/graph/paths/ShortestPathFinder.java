package dev.quiver.graph.paths;

import org.jspecify.annotations.Nullable;

/** Finds a shortest path between two different vertices, searching from both ends. */
interface ShortestPathFinder {
  @Nullable FoundPath find(int source, int target, @Nullable PathExclusions exclusions);

  /** About how many edges the last search has read. */
  long effort();
}
