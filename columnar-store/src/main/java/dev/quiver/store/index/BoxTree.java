package dev.quiver.store.index;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * A balanced tree of bounding boxes over a segment's rows, for any number of dimensions. A box is
 * the least and the greatest coordinate in each dimension.
 *
 * <p>The data is four ints (dimensions, entries, leaves, unboxed rows), the boxes of the nodes in
 * heap order and then of the entries as floats, the entries' rows, and the rows without a box.
 */
public final class BoxTree {
  /** The node from which {@code 2n} and {@code 2n + 1} lead down to the leaves. */
  public static final int ROOT = 1;

  private static final int HEADER = 4;
  private static final int LEAF_SIZE = 16;

  private final IndexSegment segment;
  private final MemorySegment data;
  private final int dimensions;
  private final int entries;
  private final int leaves;
  private final long rowsStart;

  public BoxTree(IndexSegment segment) {
    this.segment = segment;
    data = segment.data();
    dimensions = word(0);
    entries = word(1);
    leaves = word(2);
    rowsStart = HEADER + 2L * dimensions * (2L * leaves + entries);
  }

  private int word(long index) {
    return data.getAtIndex(ValueLayout.JAVA_INT, index);
  }

  public boolean isEmpty() {
    return entries == 0;
  }

  /** Whether a node is an entry, which has a row and no children. */
  public boolean isEntry(int node) {
    return node >= 2 * leaves;
  }

  public int firstChild(int node) {
    return node < leaves ? 2 * node : 2 * leaves + cut(node - leaves, leaves, entries);
  }

  public int endOfChildren(int node) {
    return node < leaves ? 2 * node + 2 : 2 * leaves + cut(node - leaves + 1, leaves, entries);
  }

  private static int cut(int part, int parts, int entries) {
    return (int) ((long) part * entries / parts);
  }

  public int row(int entry) {
    return segment.firstRow() + word(rowsStart + entry - 2L * leaves);
  }

  public float least(int node, int dimension) {
    return data.getAtIndex(
        ValueLayout.JAVA_FLOAT, HEADER + 2 * ((long) node * dimensions + dimension));
  }

  public float greatest(int node, int dimension) {
    return data.getAtIndex(
        ValueLayout.JAVA_FLOAT, HEADER + 2 * ((long) node * dimensions + dimension) + 1);
  }

  public void forEachStray(IntConsumer action) {
    for (int index = 0; index < word(3); index++) {
      action.accept(segment.firstRow() + word(rowsStart + entries + index));
    }
  }

  /** Visits the rows whose boxes pass a test, which a box passes if any box within it does. */
  public void search(IntPredicate test, IntConsumer rows) {
    if (!isEmpty()) {
      search(ROOT, test, rows);
    }
  }

  private void search(int node, IntPredicate test, IntConsumer rows) {
    if (!test.test(node)) {
      return;
    }
    if (isEntry(node)) {
      rows.accept(row(node));
      return;
    }
    for (int child = firstChild(node), end = endOfChildren(node); child < end; child++) {
      search(child, test, rows);
    }
  }

  /** Takes the rows of a segment in their order, each with a box or without. */
  public static final class Builder {
    private final int dimensions;
    private final boolean partitioned;
    private final int width;
    private final float[] boxes;
    private final int[] order;
    private final int[] strays;
    private int entries;
    private int strayCount;

    /**
     * Makes room for so many rows.
     *
     * @param partitioned whether searches ask for one value of the first dimension, which is then
     *     split before all others
     */
    public Builder(int dimensions, boolean partitioned, int size, BuildBudget budget) {
      this.dimensions = dimensions;
      this.partitioned = partitioned;
      width = 2 * dimensions;
      // The boxes as they are added, in the tree and in its data; and each row's place and key.
      budget.reserve(size * (3L * Float.BYTES * width + 3 * Long.BYTES));
      boxes = new float[size * width];
      order = new int[size];
      strays = new int[size];
    }

    /** Rounding to floats keeps the order of numbers, so a search must round its bounds alike. */
    public void add(int row, double[] least, double[] greatest) {
      for (int dimension = 0; dimension < dimensions; dimension++) {
        boxes[row * width + 2 * dimension] = (float) least[dimension];
        boxes[row * width + 2 * dimension + 1] = (float) greatest[dimension];
      }
      order[entries++] = row;
    }

    public void addStray(int row) {
      strays[strayCount++] = row;
    }

    public MemorySegment build() {
      int leaves = Integer.highestOneBit(Math.max(1, 2 * entries / LEAF_SIZE));
      float[] nodes = new float[(2 * leaves + entries) * width];
      long[] keys = new long[entries];
      for (int node = ROOT; node < 2 * leaves; node++) {
        int level = Integer.highestOneBit(node);
        int from = cut(node - level, level, entries);
        int end = cut(node - level + 1, level, entries);
        bound(from, end, nodes, node * width);
        if (node < leaves) {
          split(
              from,
              cut(2 * (node - level) + 1, 2 * level, entries),
              end,
              widest(nodes, node),
              keys);
        }
      }
      for (int entry = 0; entry < entries; entry++) {
        System.arraycopy(boxes, order[entry] * width, nodes, (2 * leaves + entry) * width, width);
      }
      int[] words = new int[HEADER + nodes.length + entries + strayCount];
      System.arraycopy(new int[] {dimensions, entries, leaves, strayCount}, 0, words, 0, HEADER);
      System.arraycopy(order, 0, words, HEADER + nodes.length, entries);
      System.arraycopy(strays, 0, words, HEADER + nodes.length + entries, strayCount);
      MemorySegment data = MemorySegment.ofArray(words);
      MemorySegment.copy(
          nodes, 0, data, ValueLayout.JAVA_FLOAT, HEADER * Integer.BYTES, nodes.length);
      return data;
    }

    private void bound(int from, int end, float[] nodes, int start) {
      for (int side = 0; side < width; side += 2) {
        float least = Float.POSITIVE_INFINITY;
        float greatest = Float.NEGATIVE_INFINITY;
        for (int entry = from; entry < end; entry++) {
          least = Math.min(least, boxes[order[entry] * width + side]);
          greatest = Math.max(greatest, boxes[order[entry] * width + side + 1]);
        }
        nodes[start + side] = least;
        nodes[start + side + 1] = greatest;
      }
    }

    /** Widths count as shares of the root's, since dimensions may have any units. */
    private int widest(float[] nodes, int node) {
      int widest = 0;
      double most = 0;
      for (int dimension = 0; dimension < dimensions; dimension++) {
        double share = extent(nodes, node, dimension) / extent(nodes, ROOT, dimension);
        if (share > most) {
          widest = dimension;
          most = partitioned && dimension == 0 ? Double.POSITIVE_INFINITY : share;
        }
      }
      return widest;
    }

    private double extent(float[] nodes, int node, int dimension) {
      int start = node * width + 2 * dimension;
      return Math.min(nodes[start + 1], Float.MAX_VALUE)
          - (double) Math.max(nodes[start], -Float.MAX_VALUE);
    }

    /** Moves the entries with the lower coordinates before the middle, by quickselect. */
    private void split(int from, int middle, int end, int dimension, long[] keys) {
      for (int entry = from; entry < end; entry++) {
        int start = order[entry] * width + 2 * dimension;
        int bits = Float.floatToIntBits(boxes[start] / 2 + boxes[start + 1] / 2);
        keys[entry] = ((long) (bits ^ ((bits >> 31) >>> 1)) << Integer.SIZE) | order[entry];
      }
      for (int low = from, high = end - 1; low < high; ) {
        long pivot = keys[ThreadLocalRandom.current().nextInt(low, high + 1)];
        int left = low;
        int right = high;
        while (left <= right) {
          while (keys[left] < pivot) {
            left++;
          }
          while (keys[right] > pivot) {
            right--;
          }
          if (left <= right) {
            long moved = keys[left];
            keys[left++] = keys[right];
            keys[right--] = moved;
          }
        }
        low = middle >= left ? left : low;
        high = middle <= right ? right : middle >= left ? high : low;
      }
      for (int entry = from; entry < end; entry++) {
        order[entry] = (int) keys[entry];
      }
    }
  }
}
