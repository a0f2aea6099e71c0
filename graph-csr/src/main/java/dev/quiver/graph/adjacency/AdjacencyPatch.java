package dev.quiver.graph.adjacency;

import dev.quiver.core.vector.Bits;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Runs on the heap that take the place of built ones.
 *
 * @param index which vertices have one; if absent, each vertex is its own slot
 */
record AdjacencyPatch(@Nullable Index index, int[] offsets, int[] neighbours, int[] edges) {
  static final AdjacencyPatch NONE = new AdjacencyPatch(null, new int[1], new int[0], new int[0]);

  /** The bitmap spares most vertices the hash lookup. */
  record Index(long[] touched, Int2IntHashMap slots) {}

  /** A run has an offset and a slot in the index, and an entry has two numbers. */
  long footprint() {
    return 20L * (offsets.length - 1)
        + 2L * Integer.BYTES * neighbours.length
        + (index == null ? 0 : (long) Long.BYTES * index.touched().length);
  }

  /** The place of the vertex's run among the offsets, or -1. */
  int slot(int vertex) {
    if (index == null) {
      return vertex < offsets.length - 1 ? vertex : -1;
    }
    return vertex >>> 6 < index.touched().length && Bits.get(index.touched(), vertex)
        ? index.slots().get(vertex)
        : -1;
  }

  /** Collects the changes to the lists of one direction. */
  static final class Builder {
    private final SortedMap<Integer, LongArrayList> additions = new TreeMap<>();

    /** Notes that the vertex has lost an edge. */
    void touch(int vertex) {
      additions.computeIfAbsent(vertex, _ -> new LongArrayList());
    }

    void add(int vertex, int neighbour, int edge) {
      additions
          .computeIfAbsent(vertex, _ -> new LongArrayList())
          .addLong((long) neighbour << 32 | edge);
    }

    AdjacencyPatch build(Csr built, IntPredicate isRemoved) {
      if (additions.isEmpty()) {
        return NONE;
      }
      Index index =
          new Index(new long[Bits.words(additions.lastKey() + 1)], new Int2IntHashMap(-1));
      int[] offsets = new int[additions.size() + 1];
      int most =
          additions.entrySet().stream()
              .mapToInt(entry -> built.degree(entry.getKey()) + entry.getValue().size())
              .sum();
      long[] entries = new long[most];
      int size = 0;
      int slot = 0;
      for (Map.Entry<Integer, LongArrayList> entry : additions.entrySet()) {
        int vertex = entry.getKey();
        long run = built.run(vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          if (!isRemoved.test(built.edge(position))) {
            entries[size++] = (long) built.neighbour(position) << 32 | built.edge(position);
          }
        }
        for (int added = 0; added < entry.getValue().size(); added++) {
          entries[size++] = entry.getValue().getLong(added);
        }
        Arrays.sort(entries, offsets[slot], size);
        Bits.set(index.touched(), vertex);
        index.slots().put(vertex, slot);
        offsets[++slot] = size;
      }
      int[] neighbours = new int[size];
      int[] edges = new int[size];
      for (int position = 0; position < size; position++) {
        neighbours[position] = (int) (entries[position] >>> 32);
        edges[position] = (int) entries[position];
      }
      return new AdjacencyPatch(index, offsets, neighbours, edges);
    }
  }
}
