package dev.quiver.graph.paths;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import org.jspecify.annotations.Nullable;

/** Breadth-first distances from one end of a search, grown a level at a time. */
final class BfsDistances {
  private final Csr[] adjacencySet;
  private final VertexSet seen;
  private final int[] distances;
  private final GraphWorker work;
  private int frontier;
  private long frontierEdges;
  private int radius;

  BfsDistances(Csr[] adjacencySet, Workspace workspace, GraphWorker work) {
    this.adjacencySet = adjacencySet;
    this.work = work;
    seen = workspace.set();
    distances = workspace.ints();
  }

  /**
   * Makes {@code toTarget} exact for every vertex on a path of at most {@code most} steps. The two
   * ends grow until they meet; past that, the search from the target keeps to vertices that the
   * source reached.
   */
  static void measure(
      BfsDistances fromSource, int source, BfsDistances toTarget, int target, int most) {
    fromSource.start(source);
    toTarget.start(target);
    while (fromSource.radius + toTarget.radius < most
        && fromSource.frontierEdges > 0
        && toTarget.frontierEdges > 0) {
      (fromSource.frontierEdges < toTarget.frontierEdges ? fromSource : toTarget).grow(null, most);
    }
    while (toTarget.radius < most && toTarget.frontierEdges > 0) {
      toTarget.grow(fromSource, most);
    }
  }

  /** Finds all vertices within so many steps, and gives them nearest first. */
  VertexSet measureAll(int source, int most) {
    start(source);
    while (radius < most && frontierEdges > 0) {
      grow(null, most);
    }
    return seen;
  }

  /** The vertex's distance, or -1. */
  int of(int vertex) {
    return seen.contains(vertex) ? distances[vertex] : -1;
  }

  /** No known distance is greater. */
  int radius() {
    return radius;
  }

  private void start(int vertex) {
    seen.clear();
    seen.add(vertex);
    distances[vertex] = 0;
    frontier = 0;
    frontierEdges = Csr.degree(adjacencySet, vertex);
    radius = 0;
  }

  private boolean isWithin(int vertex, int steps) {
    return seen.contains(vertex) && distances[vertex] <= steps;
  }

  private void grow(@Nullable BfsDistances other, int most) {
    int end = seen.size();
    frontierEdges = 0;
    for (; frontier < end; frontier++) {
      if ((frontier & 255) == 0) {
        work.checkCancelled();
      }
      if (other != null && !other.isWithin(seen.get(frontier), most - radius)) {
        continue;
      }
      for (Csr csr : adjacencySet) {
        long run = csr.run(seen.get(frontier));
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int next = csr.neighbour(position);
          if ((other == null || other.isWithin(next, most - radius - 1)) && seen.add(next)) {
            distances[next] = radius + 1;
            frontierEdges += Csr.degree(adjacencySet, next);
          }
        }
      }
    }
    radius++;
  }
}
