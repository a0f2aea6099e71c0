package dev.quiver.graph.adjacency;

import dev.quiver.store.Snapshot;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * The adjacency of a set of edge collections as it was built: one numbering of vertices for all.
 */
record Topology(List<VertexBlock> blocks, List<EdgeTable> tables, NativeMemory memory) {
  static final String PURPOSE = "building the graph's adjacency lists";

  int vertexCount() {
    return blocks.isEmpty() ? 0 : blocks.getLast().endId();
  }

  long edgeCount() {
    return tables.stream().mapToLong(EdgeTable::count).sum();
  }

  /** What it takes where it is not mapped from a file. */
  long listBytes() {
    return tables.stream()
        .flatMap(table -> table.segments().stream())
        .mapToLong(MemorySegment::byteSize)
        .sum();
  }

  /** What the keys without a document take on the heap. */
  long danglingBytes() {
    return blocks.stream()
        .flatMap(block -> Arrays.stream(block.danglingKeys()))
        .mapToLong(VertexBlock::footprint)
        .sum();
  }

  /** Whether an overlay can turn this into the snapshot's graph: no compaction has moved rows. */
  boolean isExtendedBy(Snapshot snapshot) {
    return blocks.stream()
            .allMatch(
                block -> block.baseline().isExtendedBy(snapshot.findCollection(block.collection())))
        && tables.stream()
            .allMatch(
                table ->
                    table.baseline().isExtendedBy(snapshot.findCollection(table.collection())));
  }
}
