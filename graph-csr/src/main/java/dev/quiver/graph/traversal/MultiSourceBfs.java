package dev.quiver.graph.traversal;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;

/**
 * Finds the vertices that any of many starts reach, in one breadth-first search.
 *
 * <p>Where paths need an edge, a start counts only if another start reaches it, or a cycle does. So
 * each vertex is expanded for the first two starts that reach it: one of those is not the vertex
 * itself.
 */
public final class MultiSourceBfs {
  private final AdjacencySet adjacencySet;
  private final TraversalOptions walk;
  private final Workspace workspace;
  private final GraphWorker work;
  private final VertexSet once;
  private final VertexSet twice;
  private final VertexSet reached;

  /** The start that came first to each vertex, and the one that came second. */
  private final int[] firstStart;

  private final int[] secondStart;

  /** The least depth is 0 or 1, and either all CSRs or none go both ways. */
  public MultiSourceBfs(
      AdjacencySet adjacencySet, TraversalOptions walk, Workspace workspace, GraphWorker work) {
    this.adjacencySet = adjacencySet;
    this.walk = walk;
    this.workspace = workspace;
    this.work = work;
    once = workspace.set();
    twice = workspace.set();
    reached = workspace.set();
    firstStart = workspace.ints();
    secondStart = workspace.ints();
  }

  /** The vertices, nearest first. The starts differ, and have ids below the vertex count. */
  public int[] run(int[] starts) {
    for (int start : starts) {
      once.add(start);
      firstStart[start] = start;
      if (walk.minDepth() == 0) {
        reached.add(start);
      }
    }
    for (int depth = 0, first = 0, second = 0;
        depth < walk.maxDepth() && (first < once.size || second < twice.size);
        depth++) {
      int firstEnd = once.size;
      int secondEnd = twice.size;
      for (; first < firstEnd; first++) {
        expand(once.get(first), firstStart[once.get(first)], first);
      }
      for (; second < secondEnd; second++) {
        expand(twice.get(second), secondStart[twice.get(second)], second);
      }
    }
    if (walk.mayReturn() && needsCycle()) {
      CycleDetector cycles = new CycleDetector(adjacencySet, workspace, work);
      // No other start is near these, so their searches do not overlap.
      for (int start : starts) {
        if (!reached.contains(start) && cycles.passThrough(start, walk.maxDepth())) {
          reached.add(start);
        }
      }
    }
    return Arrays.copyOf(reached.members, reached.size);
  }

  /** Whether the way back to a start may have used an edge twice. */
  private boolean needsCycle() {
    return walk.uniqueEdges() && adjacencySet.twoWay();
  }

  private void expand(int vertex, int start, int count) {
    if ((count & 1023) == 0) {
      work.checkCancelled();
    }
    boolean anyArrival = walk.minDepth() == 0 || (walk.mayReturn() && !needsCycle());
    for (Csr csr : adjacencySet.forward()) {
      long run = csr.run(vertex);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int next = csr.neighbour(position);
        if (once.add(next)) {
          firstStart[next] = start;
          reached.add(next);
        } else if (anyArrival) {
          reached.add(next);
        } else if (!twice.contains(next) && firstStart[next] != start) {
          twice.add(next);
          secondStart[next] = start;
          reached.add(next);
        }
      }
    }
  }
}
