package dev.quiver.graph.adjacency;

import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * One edge collection's adjacency in both directions, 16 bytes an edge. An edge is known by its
 * position in the forward lists, so following edges forward reads their attributes in sequence.
 *
 * @param rows the row of each edge
 * @param positions the edge of each entry of the backward lists
 * @param numbers attributes that have been laid out in the order of the edges
 */
record EdgeTable(
    String collection,
    AdjacencyBaseline baseline,
    MemorySegment forwardOffsets,
    MemorySegment targets,
    MemorySegment rows,
    MemorySegment backwardOffsets,
    MemorySegment sources,
    MemorySegment positions,
    EdgeNumberCache numbers) {
  int count() {
    return (int) (rows.byteSize() / Integer.BYTES);
  }

  int row(int edge) {
    return RawMemory.intAt(rows, edge);
  }

  List<MemorySegment> segments() {
    return List.of(forwardOffsets, targets, rows, backwardOffsets, sources, positions);
  }
}
