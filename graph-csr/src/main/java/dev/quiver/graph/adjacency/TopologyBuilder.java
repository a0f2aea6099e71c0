package dev.quiver.graph.adjacency;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Snapshot;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Builds adjacency from the {@code _from} and {@code _to} columns, on all threads. */
final class TopologyBuilder {
  private static final int BATCH = 4096;

  /** Each slice of a counting sort has a counter for every vertex, so there are only a few. */
  private static final int MOST_SLICES = 8;

  /** Three numbers in the order of the rows, and four in the lists. */
  static final long BYTES_PER_EDGE = 7 * Integer.BYTES;

  private final NativeMemory lists = new NativeMemory();
  private final GraphWorker work;
  private final MemoryBudget memory;
  private final VertexNumbering numbering;
  private final Map<Dictionary, int[]> sharedDictionaries = new ConcurrentHashMap<>();
  private int vertexCount;

  /** The edges in the order of their rows. */
  private record EdgeList(
      CollectionSnapshot collection, MemorySegment from, MemorySegment to, MemorySegment rows) {}

  private TopologyBuilder(Snapshot snapshot, GraphWorker work, MemoryBudget memory) {
    this.work = work;
    this.memory = memory;
    numbering = new VertexNumbering(snapshot, memory);
  }

  /** Charges all that it takes, the result included, to the budget. */
  static Topology build(
      Snapshot snapshot,
      List<CollectionSnapshot> collections,
      GraphWorker work,
      MemoryBudget memory) {
    long edges = collections.stream().mapToLong(CollectionSnapshot::count).sum();
    Graph.checkSize(edges);
    memory.reserve(BYTES_PER_EDGE * edges, Topology.PURPOSE);
    TopologyBuilder builder = new TopologyBuilder(snapshot, work, memory);
    try (Arena arena = Arena.ofShared()) {
      List<EdgeList> lists =
          collections.stream().map(collection -> builder.read(collection, arena)).toList();
      List<VertexBlock> blocks = builder.numbering.finish();
      builder.vertexCount = blocks.isEmpty() ? 0 : blocks.getLast().endId();
      return new Topology(
          blocks,
          builder.lists.fill(() -> lists.stream().map(builder::sort).toList()),
          builder.lists);
    }
  }

  private EdgeList read(CollectionSnapshot collection, Arena arena) {
    List<RowGroup> groups = collection.rowGroups();
    long[] firsts = new long[groups.size() + 1];
    for (int index = 0; index < groups.size(); index++) {
      firsts[index + 1] = firsts[index] + groups.get(index).liveCount();
    }
    long count = firsts[groups.size()];
    EdgeList list =
        new EdgeList(
            collection,
            arena.allocate(JAVA_INT, count),
            arena.allocate(JAVA_INT, count),
            arena.allocate(JAVA_INT, count));
    work.parallel(
        groups.size(),
        (index, _) -> {
          RowGroup group = groups.get(index);
          int[] rows = new int[group.size()];
          int live = group.liveRows(group.firstRow(), group.size(), rows);
          long first = firsts[index] * Integer.BYTES;
          MemorySegment.copy(rows, 0, list.rows(), JAVA_INT, first, live);
          readEnds(
              collection.documents().attribute("_from"), rows, live, list.from().asSlice(first));
          readEnds(collection.documents().attribute("_to"), rows, live, list.to().asSlice(first));
        });
    return list;
  }

  private void readEnds(Column column, int[] rows, int count, MemorySegment ends) {
    Scratch scratch = new Scratch();
    Map<Dictionary, int[]> dictionaries = new HashMap<>();
    for (int first = 0; first < count; first += BATCH) {
      int size = Math.min(BATCH, count - first);
      int[] part = scratch.ints(size);
      System.arraycopy(rows, first, part, 0, size);
      Vector names =
          new ReferenceVector(column, part, part[size - 1] - part[0] == size - 1, size)
              .read(scratch);
      int[] ids;
      if (names instanceof DictionaryVector(Dictionary dictionary, int[] codes, int _)) {
        // A dictionary with more entries than the group has rows serves other groups too.
        int[] byCode =
            (dictionary.size() > rows.length + 1 ? sharedDictionaries : dictionaries)
                .computeIfAbsent(
                    dictionary, _ -> numbering.resolve(dictionary.entries(), Scratch.HEAP));
        ids = Gather.ints(byCode, codes, size, scratch);
      } else {
        ids = numbering.resolve(names, scratch);
      }
      MemorySegment.copy(ids, 0, ends, JAVA_INT, (long) first * Integer.BYTES, size);
      scratch.release(0);
    }
  }

  /** Three stable counting sorts: by target, then by source, then by target again. */
  private EdgeTable sort(EdgeList list) {
    numbering.renumber(list.from(), work);
    numbering.renumber(list.to(), work);
    long count = list.rows().byteSize() / Integer.BYTES;
    DatabaseMemory database = list.collection().memory();
    // Two offsets for each vertex, and its counters.
    memory.reserve((2L + slices(count)) * Integer.BYTES * vertexCount, Topology.PURPOSE);
    EdgeTable table =
        new EdgeTable(
            list.collection().name(),
            AdjacencyBaseline.of(list.collection()),
            lists.ints(vertexCount + 1L),
            lists.ints(count),
            lists.ints(count),
            lists.ints(vertexCount + 1L),
            lists.ints(count),
            lists.ints(count),
            new EdgeNumberCache(database, lists));
    MemorySegment owners = list.to();
    scatter(
        list.to(),
        table.backwardOffsets(),
        list.from(),
        table.sources(),
        list.rows(),
        table.positions());
    spellOut(table.backwardOffsets(), owners);
    scatter(
        table.sources(),
        table.forwardOffsets(),
        owners,
        table.targets(),
        table.positions(),
        table.rows());
    spellOut(table.forwardOffsets(), owners);
    scatter(
        table.targets(), table.backwardOffsets(), owners, table.sources(), null, table.positions());
    return table;
  }

  private int slices(long edges) {
    return Math.clamp(edges >>> 16, 1, Math.min(MOST_SLICES, work.threads()));
  }

  /** Writes for each entry the vertex whose list it is in. */
  private void spellOut(MemorySegment offsets, MemorySegment owners) {
    work.inStretches(
        vertexCount,
        1 << 14,
        (from, end, _) -> {
          int position = RawMemory.intAt(offsets, from);
          for (int vertex = from; vertex < end; vertex++) {
            for (int last = RawMemory.intAt(offsets, vertex + 1); position < last; position++) {
              RawMemory.setIntAt(owners, position, vertex);
            }
          }
        });
  }

  /**
   * Sorts neighbours and their labels by key. Without labels, an entry's old position is its label.
   */
  private void scatter(
      MemorySegment keys,
      MemorySegment offsets,
      MemorySegment neighbours,
      MemorySegment sortedNeighbours,
      @Nullable MemorySegment labels,
      MemorySegment sortedLabels) {
    int count = (int) (keys.byteSize() / Integer.BYTES);
    int slices = slices(count);
    int width = Math.max(1, Math.ceilDiv(count, slices));
    int[][] cursors = new int[slices][vertexCount];
    work.inStretches(
        count,
        width,
        (from, end, _) -> {
          int[] counts = cursors[from / width];
          for (int index = from; index < end; index++) {
            counts[RawMemory.intAt(keys, index)]++;
          }
        });
    int position = 0;
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      RawMemory.setIntAt(offsets, vertex, position);
      for (int[] cursor : cursors) {
        int size = cursor[vertex];
        cursor[vertex] = position;
        position += size;
      }
    }
    RawMemory.setIntAt(offsets, vertexCount, position);
    work.inStretches(
        count,
        width,
        (from, end, thread) -> {
          int[] cursor = cursors[from / width];
          for (int index = from; index < end; ) {
            thread.checkCancelled();
            for (int stop = index + Math.min(end - index, 1 << 16); index < stop; index++) {
              int place = cursor[RawMemory.intAt(keys, index)]++;
              RawMemory.setIntAt(sortedNeighbours, place, RawMemory.intAt(neighbours, index));
              RawMemory.setIntAt(
                  sortedLabels, place, labels == null ? index : RawMemory.intAt(labels, index));
            }
          }
        });
  }
}
