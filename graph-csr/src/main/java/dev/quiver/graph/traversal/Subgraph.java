package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies the entries of CSRs that lead to chosen vertices over chosen edges, in the same order. */
public final class Subgraph {
  private static final int VERTICES_PER_TASK = 1 << 14;

  private Subgraph() {}

  /** The number of entries that lead to the vertices. */
  public static long entriesInto(AdjacencySet adjacencySet, long[] vertices) {
    long count = 0;
    for (int word = 0; word < vertices.length; word++) {
      for (long rest = vertices[word]; rest != 0; rest &= rest - 1) {
        count += Csr.degree(adjacencySet.backward(), word << 6 | Long.numberOfTrailingZeros(rest));
      }
    }
    return count;
  }

  /** Reads only the chosen vertices' backward lists, which suits few of them. */
  public static Csr[] fromTargets(
      AdjacencySet adjacencySet, long[] vertices, long @Nullable [] edges) {
    Csr[] narrowed = new Csr[adjacencySet.backward().length];
    Arrays.setAll(
        narrowed,
        csr ->
            transpose(adjacencySet.backward()[csr], adjacencySet.vertexCount(), vertices, edges));
    return narrowed;
  }

  private static Csr transpose(
      Csr backward, int vertexCount, long[] vertices, long @Nullable [] edges) {
    // Counted two places on, the offsets are one place on while they serve as cursors, and right at
    // the end.
    int[] offsets = new int[vertexCount + 2];
    for (int word = 0; word < vertices.length; word++) {
      for (long rest = vertices[word]; rest != 0; rest &= rest - 1) {
        long run = backward.run(word << 6 | Long.numberOfTrailingZeros(rest));
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          offsets[backward.neighbour(position) + 2] +=
              edges == null || Bits.get(edges, backward.edge(position)) ? 1 : 0;
        }
      }
    }
    int total = accumulate(offsets);
    int[] neighbours = new int[total];
    int[] ids = new int[total];
    for (int word = 0; word < vertices.length; word++) {
      for (long rest = vertices[word]; rest != 0; rest &= rest - 1) {
        int vertex = word << 6 | Long.numberOfTrailingZeros(rest);
        long run = backward.run(vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int edge = backward.edge(position);
          if (edges == null || Bits.get(edges, edge)) {
            int place = offsets[backward.neighbour(position) + 1]++;
            neighbours[place] = vertex;
            ids[place] = edge;
          }
        }
      }
    }
    return Csr.of(offsets, neighbours, ids);
  }

  /** Reads all the forward lists. */
  public static Csr[] fromSources(
      AdjacencySet adjacencySet,
      long @Nullable [] vertices,
      long @Nullable [] edges,
      GraphWorker work) {
    Csr[] narrowed = new Csr[adjacencySet.forward().length];
    Arrays.setAll(
        narrowed,
        csr ->
            copy(adjacencySet.forward()[csr], adjacencySet.vertexCount(), vertices, edges, work));
    return narrowed;
  }

  private static Csr copy(
      Csr forward,
      int vertexCount,
      long @Nullable [] vertices,
      long @Nullable [] edges,
      GraphWorker work) {
    int[] offsets = new int[vertexCount + 1];
    int[][] kept = new int[Math.ceilDiv(vertexCount, VERTICES_PER_TASK)][];
    work.inStretches(
        vertexCount,
        VERTICES_PER_TASK,
        (from, end, _) -> {
          int[] positions = new int[1024];
          int size = 0;
          for (int vertex = from; vertex < end; vertex++) {
            long run = forward.run(vertex);
            if (size + Csr.end(run) - Csr.start(run) > positions.length) {
              positions = Arrays.copyOf(positions, 2 * (size + Csr.end(run) - Csr.start(run)));
            }
            int before = size;
            for (int position = Csr.start(run); position < Csr.end(run); position++) {
              positions[size] = position;
              size +=
                  bit(edges, forward.edge(position))
                      & (vertices == null ? 1 : bit(vertices, forward.neighbour(position)));
            }
            offsets[vertex + 1] = size - before;
          }
          kept[from / VERTICES_PER_TASK] = positions;
        });
    int total = accumulate(offsets);
    int[] neighbours = new int[total];
    int[] ids = new int[total];
    work.inStretches(
        vertexCount,
        VERTICES_PER_TASK,
        (from, end, _) -> {
          int[] positions = kept[from / VERTICES_PER_TASK];
          for (int first = offsets[from], place = first; place < offsets[end]; place++) {
            neighbours[place] = forward.neighbour(positions[place - first]);
            ids[place] = forward.edge(positions[place - first]);
          }
        });
    return Csr.of(offsets, neighbours, ids);
  }

  private static int bit(long @Nullable [] words, int index) {
    return words == null ? 1 : (int) (words[index >>> 6] >>> index) & 1;
  }

  private static int accumulate(int[] counts) {
    int total = 0;
    for (int index = 0; index < counts.length; index++) {
      total += counts[index];
      counts[index] = total;
    }
    return total;
  }
}
