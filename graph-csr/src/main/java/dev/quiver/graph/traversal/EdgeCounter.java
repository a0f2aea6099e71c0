package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;

/**
 * Counts the edges from vertices to targets. Where many rows in a run have one target, its
 * neighbours are marked once, and most rows need only a look at their bit.
 */
public final class EdgeCounter {
  /** A search in a start's list misses the cache, and costs about as much as marking this many. */
  private static final int SEEK_COST = 16;

  private final AdjacencySet edges;
  private final VertexSet marked;

  public EdgeCounter(AdjacencySet edges, Workspace workspace) {
    this.edges = edges;
    marked = workspace.set();
  }

  /** Writes each row's count; none where its start or its target is negative. */
  public void count(int[] starts, int[] targets, int size, long[] counts) {
    for (int first = 0, end = 0; first < size; first = end) {
      int target = targets[first];
      while (end < size && targets[end] == target) {
        end++;
      }
      long degree = target < 0 ? 0 : Csr.degree(edges.backward(), target);
      if (degree == 0) {
        Arrays.fill(counts, first, end, 0);
      } else if (degree <= (long) SEEK_COST * (end - first) && end - first > 1) {
        countMarked(starts, first, end, target, degree, counts);
      } else {
        for (int row = first; row < end; row++) {
          counts[row] = starts[row] < 0 ? 0 : between(edges.forward(), starts[row], target);
        }
      }
    }
  }

  private void countMarked(
      int[] starts, int first, int end, int target, long degree, long[] counts) {
    marked.clear();
    for (Csr csr : edges.backward()) {
      marked.addNeighbours(csr, csr.run(target));
    }
    for (int row = first; row < end; row++) {
      counts[row] =
          Integer.compareUnsigned(starts[row], edges.vertexCount()) < 0
              ? marked.bits[starts[row] >>> 6] >>> starts[row] & 1
              : 0;
    }
    // Some neighbour has several edges.
    for (int row = first; marked.size < degree && row < end; row++) {
      counts[row] = counts[row] == 0 ? 0 : between(edges.backward(), target, starts[row]);
    }
  }

  private static long between(Csr[] lists, int vertex, int neighbour) {
    long count = 0;
    for (Csr csr : lists) {
      long run = csr.run(vertex, neighbour);
      count += Csr.end(run) - Csr.start(run);
    }
    return count;
  }
}
