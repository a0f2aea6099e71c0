package dev.quiver.graph.adjacency;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes the adjacency of several edge collections from the stored adjacency of each, without
 * looking at a key or sorting an edge.
 *
 * <p>Vertex collections are numbered in the order of their names, alone and together. So the ids of
 * each only move up by a constant, and every list stays sorted.
 */
final class TopologyUnion {
  private final SortedMap<String, VertexBlock> blocks = new TreeMap<>();
  private final NativeMemory lists = new NativeMemory();
  private final GraphWorker work;
  private final DatabaseMemory memory;
  private int vertexCount;

  private TopologyUnion(GraphWorker work, DatabaseMemory memory) {
    this.work = work;
    this.memory = memory;
  }

  /**
   * Null unless each collection has a file that is up to date, and all its edges' ends have
   * documents.
   */
  static @Nullable Topology of(
      Snapshot snapshot,
      List<CollectionSnapshot> collections,
      GraphWorker work,
      MemoryBudget budget) {
    if (collections.size() < 2) {
      return null;
    }
    TopologyUnion union = new TopologyUnion(work, collections.getFirst().memory());
    List<Topology> parts = new ArrayList<>();
    for (CollectionSnapshot collection : collections) {
      Topology part = TopologyFile.read(List.of(collection));
      if (part == null
          || DeltaOverlay.of(part, snapshot, 0, work) == null
          || !part.blocks().stream().allMatch(union::admit)) {
        return null;
      }
      parts.add(part);
    }
    union.number();
    long edges = parts.stream().mapToLong(Topology::edgeCount).sum();
    Graph.checkSize(edges);
    budget.reserve(
        2L * Integer.BYTES * (edges + (long) parts.size() * union.vertexCount), Topology.PURPOSE);
    return new Topology(
        List.copyOf(union.blocks.values()),
        union.lists.fill(() -> parts.stream().map(union::renumber).toList()),
        union.lists);
  }

  private boolean admit(VertexBlock block) {
    VertexBlock known = blocks.putIfAbsent(block.collection(), block);
    return block.danglingKeys().length == 0
        && (known == null || known.baseline().rowLimit() == block.baseline().rowLimit());
  }

  private void number() {
    blocks.replaceAll(
        (name, block) -> {
          Graph.checkSize((long) vertexCount + block.baseline().rowLimit());
          VertexBlock moved =
              new VertexBlock(name, block.baseline(), vertexCount, block.danglingKeys());
          vertexCount = moved.endId();
          return moved;
        });
  }

  private EdgeTable renumber(Topology part) {
    int[] firstIds = part.blocks().stream().mapToInt(VertexBlock::firstId).toArray();
    int[] shifts =
        part.blocks().stream()
            .mapToInt(
                block -> requireNonNull(blocks.get(block.collection())).firstId() - block.firstId())
            .toArray();
    EdgeTable table = part.tables().getFirst();
    return new EdgeTable(
        table.collection(),
        table.baseline(),
        offsets(table.forwardOffsets(), part.blocks(), shifts),
        neighbours(table.targets(), firstIds, shifts),
        table.rows(),
        offsets(table.backwardOffsets(), part.blocks(), shifts),
        neighbours(table.sources(), firstIds, shifts),
        table.positions(),
        new EdgeNumberCache(memory, lists));
  }

  /** The vertices of other collections get empty lists. */
  private MemorySegment offsets(MemorySegment own, List<VertexBlock> ownBlocks, int[] shifts) {
    int[] offsets = new int[vertexCount + 1];
    int filled = 0;
    for (int index = 0; index < shifts.length; index++) {
      VertexBlock block = ownBlocks.get(index);
      int first = block.firstId() + shifts[index];
      int length = block.endId() - block.firstId() + 1;
      Arrays.fill(offsets, filled, first, offsets[filled]);
      MemorySegment.copy(
          own, JAVA_INT, (long) block.firstId() * Integer.BYTES, offsets, first, length);
      filled = first + length - 1;
    }
    Arrays.fill(offsets, filled, offsets.length, offsets[filled]);
    return lists.ints(offsets.length).copyFrom(MemorySegment.ofArray(offsets));
  }

  private MemorySegment neighbours(MemorySegment own, int[] firstIds, int[] shifts) {
    int count = (int) (own.byteSize() / Integer.BYTES);
    MemorySegment moved = lists.ints(count);
    work.inStretches(
        count,
        1 << 14,
        (from, end, _) -> {
          int[] ids =
              own.asSlice((long) from * Integer.BYTES, (long) (end - from) * Integer.BYTES)
                  .toArray(JAVA_INT);
          for (int index = 0; index < ids.length; index++) {
            ids[index] += shifts[BinarySearch.floor(firstIds, ids[index])];
          }
          MemorySegment.copy(ids, 0, moved, JAVA_INT, (long) from * Integer.BYTES, ids.length);
        });
    return moved;
  }
}
