package dev.quiver.graph.adjacency;

import dev.quiver.store.CollectionSnapshot;
import java.util.Arrays;

/** Finds the rows of one edge collection in its adjacency lists. Safe for many threads. */
public final class EdgeRows {
  private final DeltaOverlay.CollectionDelta part;

  EdgeRows(DeltaOverlay.CollectionDelta part) {
    this.part = part;
  }

  public CollectionSnapshot collection() {
    return part.collection();
  }

  /**
   * The position of a row's edge in a run of one of this collection's CSRs, or -1. Parallel edges
   * lie in the order of their rows, the built ones before the added ones, so that this is a binary
   * search however many there are.
   *
   * @param neighbour the edge's far end
   */
  public int position(Csr csr, long run, int neighbour, int row) {
    long sought = rank(Arrays.binarySearch(part.addedRows(), row) >= 0, row);
    int low = Csr.start(run);
    for (int high = Csr.end(run); low < high; ) {
      int middle = (low + high) >>> 1;
      int order = Integer.compare(csr.neighbour(middle), neighbour);
      if (order == 0) {
        int edge = csr.edge(middle) - part.firstEdge();
        order = Long.compare(rank(edge >= part.table().count(), part.row(edge)), sought);
      }
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  private static long rank(boolean added, int row) {
    return (added ? 1L << Integer.SIZE : 0) + row;
  }
}
