package dev.quiver.graph.adjacency;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Turns the ends of edges into ids, on many threads. Threads meet collections and dangling keys in
 * no fixed order, so ids are provisional until {@link #finish} puts them in the order of names.
 */
final class VertexNumbering {
  private static final int UNRESOLVED = Integer.MIN_VALUE;

  private final Snapshot snapshot;
  private final MemoryBudget memory;
  private final List<Found> found = new CopyOnWriteArrayList<>();
  private final Map<String, Integer> dangling = new ConcurrentHashMap<>();
  private final AtomicInteger danglingCount = new AtomicInteger();
  private int[] shifts = new int[0];
  private int[] danglingIds = new int[0];

  private record Found(CollectionSnapshot collection, int firstId) {}

  VertexNumbering(Snapshot snapshot, MemoryBudget memory) {
    this.memory = memory;
    this.snapshot = snapshot;
  }

  /** Provisional ids for document ids; negative for dangling ones. */
  int[] resolve(Vector names, Scratch scratch) {
    int[] ids = new int[names.size()];
    Arrays.fill(ids, UNRESOLVED);
    int tried = 0;
    for (int row = 0; row < ids.length; row++) {
      while (ids[row] == UNRESOLVED) {
        if (!(names.get(row) instanceof StringValue(String name))) {
          ids[row] = 0;
          continue;
        }
        int place = register(VertexBlock.collectionOf(name));
        if (place < tried) {
          ids[row] = ~dangling.computeIfAbsent(name, this::numberDangling);
        }
        for (; tried <= place; tried++) {
          Found next = found.get(tried);
          int[] rows = next.collection().rowsOfIds(names, scratch);
          for (int index = row; index < ids.length; index++) {
            ids[index] = rows[index] < 0 ? ids[index] : next.firstId() + rows[index];
          }
        }
      }
    }
    return ids;
  }

  /** The name, its place in the map and its key each take about as much. */
  private int numberDangling(String name) {
    memory.reserve(3 * VertexBlock.footprint(name), Topology.PURPOSE);
    return danglingCount.getAndIncrement();
  }

  /** The collection's place among those found, or -1 if it does not exist. */
  private int register(String name) {
    CollectionSnapshot collection = snapshot.findCollection(name);
    if (collection == null) {
      return -1;
    }
    synchronized (found) {
      long firstId = 0;
      for (int place = 0; place < found.size(); place++) {
        if (found.get(place).collection().id() == collection.id()) {
          return place;
        }
        firstId += found.get(place).collection().rowLimit();
      }
      Graph.checkSize(firstId + collection.rowLimit());
      found.add(new Found(collection, (int) firstId));
      return found.size() - 1;
    }
  }

  /** Fixes the ids. */
  List<VertexBlock> finish() {
    SortedMap<String, List<String>> keys = new TreeMap<>();
    found.forEach(entry -> keys.put(entry.collection().name(), new ArrayList<>()));
    for (String name : dangling.keySet()) {
      keys.computeIfAbsent(VertexBlock.collectionOf(name), _ -> new ArrayList<>())
          .add(VertexBlock.keyOf(name));
    }
    SequencedMap<String, VertexBlock> blocks = new LinkedHashMap<>();
    int firstId = 0;
    for (Map.Entry<String, List<String>> entry : keys.entrySet()) {
      AdjacencyBaseline baseline = AdjacencyBaseline.of(snapshot.findCollection(entry.getKey()));
      Graph.checkSize((long) firstId + baseline.rowLimit() + entry.getValue().size());
      VertexBlock block =
          new VertexBlock(
              entry.getKey(),
              baseline,
              firstId,
              entry.getValue().stream().sorted().toArray(String[]::new));
      blocks.put(entry.getKey(), block);
      firstId = block.endId();
    }
    shifts =
        found.stream()
            .mapToInt(
                entry ->
                    requireNonNull(blocks.get(entry.collection().name())).firstId()
                        - entry.firstId())
            .toArray();
    danglingIds = new int[danglingCount.get()];
    dangling.forEach(
        (name, index) ->
            danglingIds[index] =
                requireNonNull(blocks.get(VertexBlock.collectionOf(name)))
                    .danglingId(VertexBlock.keyOf(name)));
    return List.copyOf(blocks.values());
  }

  /** Replaces provisional ids by the final ones. */
  void renumber(MemorySegment ids, GraphWorker work) {
    if (found.size() <= 1 && dangling.isEmpty()) {
      return;
    }
    int[] firstIds = found.stream().mapToInt(Found::firstId).toArray();
    work.inStretches(
        (int) (ids.byteSize() / Integer.BYTES),
        1 << 18,
        (from, end, _) -> {
          for (int index = from; index < end; index++) {
            int id = RawMemory.intAt(ids, index);
            RawMemory.setIntAt(
                ids,
                index,
                id < 0 ? danglingIds[~id] : id + shifts[BinarySearch.floor(firstIds, id)]);
          }
        });
  }
}
