package dev.quiver.graph.traversal;

import java.util.Arrays;

/**
 * The nodes of a tree by ascending weight, and those of one weight by ascending depth.
 *
 * <p>When the least weight rises, its nodes are taken from the heap and sorted. Edges of no weight
 * then add more ties to the heap, whose depths never fall, as their parents leave in that order. So
 * the next node is the shallower of the two at the front.
 */
final class WeightedPathQueue {
  private final PathHeap heap;
  private final PathTree tree;

  /** Each entry is a depth over a node. */
  private long[] sorted = new long[16];

  private int next;
  private int end;

  WeightedPathQueue(PathHeap heap, PathTree tree) {
    this.heap = heap;
    this.tree = tree;
  }

  void clear() {
    heap.clear();
    next = 0;
    end = 0;
  }

  boolean isEmpty() {
    return next == end && heap.isEmpty();
  }

  void add(int node, double weight) {
    heap.add(node, weight);
  }

  int poll() {
    if (next == end && !heap.hasTie()) {
      sortLightest();
    }
    return isSortedFirst() ? (int) sorted[next++] : heap.poll();
  }

  /** Whether the next node has this depth, and the weight of the last one taken. */
  boolean hasTie(int depth) {
    return isSortedFirst() ? sortedDepth() == depth : heap.hasTie() && heapDepth() == depth;
  }

  private boolean isSortedFirst() {
    return next < end && (!heap.hasTie() || sortedDepth() <= heapDepth());
  }

  private int sortedDepth() {
    return (int) (sorted[next] >>> Integer.SIZE);
  }

  private int heapDepth() {
    return tree.depths[heap.peekTie()];
  }

  private void sortLightest() {
    next = 0;
    end = 0;
    do {
      int node = heap.poll();
      if (end == sorted.length) {
        sorted = Arrays.copyOf(sorted, 2 * end);
      }
      sorted[end++] = (long) tree.depths[node] << Integer.SIZE | node;
    } while (heap.hasTie());
    if (end > 1) {
      Arrays.sort(sorted, 0, end);
    }
  }
}
