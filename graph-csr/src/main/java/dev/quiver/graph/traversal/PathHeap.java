package dev.quiver.graph.traversal;

import java.util.Arrays;

/**
 * Nodes by ascending weight, as a radix heap: no weight may be below the last one taken. The bits
 * of doubles that are not negative sort as the doubles do, and an entry's bucket is the highest bit
 * in which it differs from the last.
 */
public final class PathHeap {
  private static final int BUCKETS = Long.SIZE;

  private final long[][] keys = new long[BUCKETS][0];
  private final int[][] nodes = new int[BUCKETS][0];
  private final int[] sizes = new int[BUCKETS];
  private long filled;
  private long last;

  /**
   * Equal weights leave in order of arrival, so that edges of no weight cannot starve other paths.
   */
  private int taken;

  PathHeap() {}

  public void clear() {
    for (; filled != 0; filled &= filled - 1) {
      sizes[Long.numberOfTrailingZeros(filled)] = 0;
    }
    last = 0;
    taken = 0;
  }

  public boolean isEmpty() {
    return filled == 0;
  }

  /** Whether a node is left that weighs the same as the last one taken. */
  boolean hasTie() {
    return (filled & 1) != 0;
  }

  /** The node that leaves next, if {@link #hasTie}. */
  int peekTie() {
    return nodes[0][taken];
  }

  public void add(int node, double weight) {
    put(node, Double.doubleToRawLongBits(weight));
  }

  private void put(int node, long key) {
    int bucket = Long.SIZE - Long.numberOfLeadingZeros(key ^ last);
    int size = sizes[bucket]++;
    if (size == nodes[bucket].length) {
      keys[bucket] = Arrays.copyOf(keys[bucket], 16 + 2 * size);
      nodes[bucket] = Arrays.copyOf(nodes[bucket], 16 + 2 * size);
    }
    keys[bucket][size] = key;
    nodes[bucket][size] = node;
    filled |= 1L << bucket;
  }

  /** The least weight. Nothing lighter may be added afterwards. */
  public double leastWeight() {
    if ((filled & 1) == 0) {
      int bucket = Long.numberOfTrailingZeros(filled);
      int size = sizes[bucket];
      sizes[bucket] = 0;
      filled &= filled - 1;
      last = Long.MAX_VALUE;
      for (int index = 0; index < size; index++) {
        last = Math.min(last, keys[bucket][index]);
      }
      for (int index = 0; index < size; index++) {
        put(nodes[bucket][index], keys[bucket][index]);
      }
    }
    return Double.longBitsToDouble(last);
  }

  /** Takes a node of the least weight. */
  public int poll() {
    double _ = leastWeight();
    int node = nodes[0][taken++];
    if (taken == sizes[0]) {
      sizes[0] = 0;
      taken = 0;
      filled &= ~1L;
    }
    return node;
  }
}
