package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;

/**
 * The vertices at which paths may end, and how many entries of each vertex's runs lead to them,
 * counted on first need. Safe for many threads, which at worst count a vertex twice.
 */
public final class FilteredDegreeCache {
  /** Where only one entry in so many is admitted, all are counted at once from their far ends. */
  private static final int FEW = 6;

  private final Csr[] adjacencySet;
  private final long[] admitted;

  /** One more than the count; zero where it is not known yet. */
  private final int[] degrees;

  public FilteredDegreeCache(AdjacencySet adjacencySet, long[] admitted) {
    this.adjacencySet = adjacencySet.forward();
    this.admitted = admitted;
    degrees = new int[adjacencySet.vertexCount()];
    if (Subgraph.entriesInto(adjacencySet, admitted) < adjacencySet.size() / FEW) {
      countFromTargets(adjacencySet.backward());
    }
  }

  private void countFromTargets(Csr[] backward) {
    Arrays.fill(degrees, 1);
    for (int word = 0; word < admitted.length; word++) {
      for (long rest = admitted[word]; rest != 0; rest &= rest - 1) {
        for (Csr csr : backward) {
          long run = csr.run(word << 6 | Long.numberOfTrailingZeros(rest));
          for (int position = Csr.start(run); position < Csr.end(run); position++) {
            degrees[csr.neighbour(position)]++;
          }
        }
      }
    }
  }

  boolean admits(int vertex) {
    return Bits.get(admitted, vertex);
  }

  int degree(int vertex) {
    if (vertex >= degrees.length) {
      return 0;
    }
    int known = degrees[vertex];
    if (known == 0) {
      known = 1;
      for (Csr csr : adjacencySet) {
        known += count(csr, csr.run(vertex), admitted);
      }
      degrees[vertex] = known;
    }
    return known - 1;
  }

  private static int count(Csr csr, long run, long[] admitted) {
    int count = 0;
    for (int position = Csr.start(run), end = Csr.end(run); position < end; position++) {
      int vertex = csr.neighbour(position);
      count += (int) (admitted[vertex >>> 6] >>> vertex) & 1;
    }
    return count;
  }
}
