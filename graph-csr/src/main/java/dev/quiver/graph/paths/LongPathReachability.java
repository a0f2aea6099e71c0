package dev.quiver.graph.paths;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import java.util.stream.IntStream;

/**
 * Finds the vertices at which some path ends that has at least a few steps, and repeats no edge or
 * no vertex.
 *
 * <p>With depths 3..9, a breadth-first search settles all vertices at distances from 3 to 9. A
 * nearer one needs a detour. So its last three steps are tried backward, and for each such ending a
 * shortest path from the start is sought that shares nothing with it.
 */
public final class LongPathReachability {
  private final AdjacencySet adjacencySet;
  private final TraversalOptions walk;
  private final BfsDistances distances;
  private final BidirectionalBfs finder;
  private final VertexSet passed;
  private final GraphWorker work;
  private final boolean uniqueVertices;
  private final int[] edges;
  private int start;

  /** The least depth is at least 1, and small. */
  public LongPathReachability(
      AdjacencySet adjacencySet, TraversalOptions walk, Workspace workspace, GraphWorker work) {
    this.adjacencySet = adjacencySet;
    this.walk = walk;
    this.work = work;
    distances = new BfsDistances(adjacencySet.forward(), workspace, work);
    finder = new BidirectionalBfs(adjacencySet, workspace, work);
    passed = workspace.set();
    uniqueVertices = walk.uniqueVertices() != TraversalOptions.Uniqueness.NONE;
    edges = new int[walk.minDepth()];
  }

  /** The vertices for a start whose id is below the vertex count. */
  public int[] from(int vertex) {
    start = vertex;
    VertexSet within = distances.measureAll(start, walk.maxDepth());
    return IntStream.range(0, within.size())
        .map(within::get)
        .filter(end -> distances.of(end) >= walk.minDepth() || canEnd(end, 0))
        .toArray();
  }

  /** Whether the last {@code taken} steps, which start at the vertex, can be those of a path. */
  private boolean canEnd(int vertex, int taken) {
    int distance = distances.of(vertex);
    if (distance < 0 || distance > walk.maxDepth() - taken) {
      return false;
    }
    work.checkCancelled();
    if (taken == edges.length) {
      return vertex == start
          || !(uniqueVertices || walk.uniqueEdges())
          || finder.find(
                  start,
                  vertex,
                  new PathExclusions(passed, PathExclusions.ANYWHERE, edges),
                  walk.maxDepth() - taken)
              != null;
    }
    if (uniqueVertices && (vertex == start || !passed.add(vertex))) {
      return false;
    }
    boolean found = false;
    for (Csr csr : adjacencySet.backward()) {
      long run = csr.run(vertex);
      for (int position = Csr.start(run); !found && position < Csr.end(run); position++) {
        edges[taken] = csr.edge(position);
        found =
            !passed.contains(csr.neighbour(position))
                && !(walk.uniqueEdges() && repeats(taken))
                && canEnd(csr.neighbour(position), taken + 1);
      }
    }
    if (uniqueVertices) {
      passed.removeLast();
    }
    return found;
  }

  private boolean repeats(int step) {
    for (int earlier = 0; earlier < step; earlier++) {
      if (edges[earlier] == edges[step]) {
        return true;
      }
    }
    return false;
  }
}
