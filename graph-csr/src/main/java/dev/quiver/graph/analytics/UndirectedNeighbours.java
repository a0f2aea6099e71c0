package dev.quiver.graph.analytics;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import java.util.List;

/** One thread's view of the graph as a simple undirected one: no loops, and each neighbour once. */
final class UndirectedNeighbours {
  private final Csr[] adjacencySet;
  private final long[] seen;
  private int[] found = new int[64];

  UndirectedNeighbours(AlgorithmInput input) {
    adjacencySet = input.graph().adjacencySet(Direction.ANY).forward();
    seen = new long[Bits.words(input.size())];
  }

  /** The number of neighbours of each vertex. */
  static int[] degrees(AlgorithmInput input, List<UndirectedNeighbours> threads) {
    int[] degrees = input.ints();
    input.forEachVertex(threads, (thread, vertex) -> degrees[vertex] = thread.find(vertex));
    return degrees;
  }

  /** Gives the number of neighbours, which {@link #get} then lists. */
  int find(int vertex) {
    int count = 0;
    Bits.set(seen, vertex);
    for (Csr csr : adjacencySet) {
      long run = csr.run(vertex);
      if (count + Csr.end(run) - Csr.start(run) > found.length) {
        found = Arrays.copyOf(found, 2 * (count + Csr.end(run) - Csr.start(run)));
      }
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int next = csr.neighbour(position);
        found[count] = next;
        count += Bits.get(seen, next) ? 0 : 1;
        Bits.set(seen, next);
      }
    }
    Bits.clear(seen, vertex);
    for (int index = 0; index < count; index++) {
      Bits.clear(seen, found[index]);
    }
    return count;
  }

  int get(int index) {
    return found[index];
  }
}
