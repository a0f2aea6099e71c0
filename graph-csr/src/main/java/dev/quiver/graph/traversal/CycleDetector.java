package dev.quiver.graph.traversal;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;

/** Tells whether a path of unique edges can return to its start, where all edges go both ways. */
final class CycleDetector {
  private final Csr[] adjacencySet;
  private final VertexSet seen;
  private final int[] depths;
  private final int[] branches;
  private final GraphWorker work;

  CycleDetector(AdjacencySet adjacencySet, Workspace workspace, GraphWorker work) {
    this.adjacencySet = adjacencySet.forward();
    this.work = work;
    seen = workspace.set();
    depths = workspace.ints();
    branches = workspace.ints();
  }

  /** A cycle is an edge that joins two branches of the start's breadth-first tree, or a loop. */
  boolean passThrough(int start, int mostSteps) {
    seen.clear();
    seen.add(start);
    depths[start] = 0;
    branches[start] = -1;
    for (int index = 0; index < seen.size && 2L * depths[seen.get(index)] < mostSteps; index++) {
      if ((index & 1023) == 0) {
        work.checkCancelled();
      }
      int vertex = seen.get(index);
      for (Csr csr : adjacencySet) {
        long run = csr.run(vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int next = csr.neighbour(position);
          int branch = vertex == start ? csr.edge(position) : branches[vertex];
          if (seen.add(next)) {
            depths[next] = depths[vertex] + 1;
            branches[next] = branch;
          } else if (branches[next] != branch
              && (next != start || vertex == start)
              && depths[vertex] + depths[next] < mostSteps) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
