package dev.quiver.graph.adjacency;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.RowGroup;
import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One attribute's numbers in the order of the edges.
 *
 * @param data ends in padding, so that eight bytes can be read at any value
 * @param width 1, 2 or 4 for integers above {@code base}; 8 for doubles, with NaN for other values
 * @param exact whether every value is a number that this form holds
 */
record EdgeNumbers(
    MemorySegment data, long address, int count, int width, long base, boolean exact) {
  private static final int BATCH = 2048;
  private static final int STRETCH = 1 << 16;

  /** What a range of values has in common. */
  private static final class Summary {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    boolean whole = true;

    void add(double value) {
      // NaN spreads through both, and so marks the attribute as inexact.
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
      whole &= value == Math.rint(value);
    }

    void add(Vector values) {
      for (int index = 0; index < values.size(); index++) {
        add(number(values, index));
      }
    }

    synchronized void add(Summary other) {
      add(other.least);
      add(other.greatest);
      whole &= other.whole;
    }
  }

  static EdgeNumbers of(
      EdgeTable table, Column column, GraphWorker work, LongFunction<MemorySegment> allocator) {
    Summary all = new Summary();
    List<RowGroup> groups = table.baseline().groups();
    work.parallel(
        groups.size(),
        (group, _) ->
            all.add(summarize(column, groups.get(group).firstRow(), groups.get(group).endRow())));
    boolean exact = Math.max(Math.abs(all.least), Math.abs(all.greatest)) < 0x1p53;
    double span = exact && all.whole ? all.greatest - all.least : Double.POSITIVE_INFINITY;
    int width = span < 0x1p8 ? 1 : span < 0x1p16 ? 2 : span < 0x1p31 ? 4 : 8;
    int count = table.count();
    MemorySegment data = allocator.apply((long) count * width + Long.BYTES);
    EdgeNumbers numbers =
        new EdgeNumbers(data, data.address(), count, width, (long) all.least, exact);
    work.inStretches(count, STRETCH, (from, end, _) -> numbers.fill(table, column, from, end));
    return numbers;
  }

  /** Reads in the order of the rows, which is quick. Removed ones can only make the form wider. */
  private static Summary summarize(Column column, int from, int end) {
    Summary summary = new Summary();
    Scratch scratch = new Scratch();
    for (int first = from; first < end; first += BATCH) {
      int size = Math.min(BATCH, end - first);
      summary.add(
          Vectors.flatten(
              new ReferenceVector(column, Gather.sequence(first, size, scratch), true, size),
              scratch));
      scratch.release(0);
    }
    return summary;
  }

  private void fill(EdgeTable table, Column column, int from, int end) {
    Scratch scratch = new Scratch();
    int[] rows = new int[BATCH];
    for (int first = from; first < end; first += BATCH) {
      int size = Math.min(BATCH, end - first);
      MemorySegment.copy(
          table.rows(), ValueLayout.JAVA_INT, (long) first * Integer.BYTES, rows, 0, size);
      set(first, Vectors.flatten(new ReferenceVector(column, rows, false, size), scratch));
      scratch.release(0);
    }
  }

  private void set(int first, Vector values) {
    for (int index = 0; index < values.size(); index++) {
      set(first + index, number(values, index));
    }
  }

  private static double number(Vector values, int index) {
    return switch (values) {
      case LongVector longs when !longs.isNull(index) -> (double) longs.values()[index];
      case DoubleVector doubles when !doubles.isNull(index) -> doubles.values()[index];
      default -> values.get(index) instanceof NumberValue number ? number.asDouble() : Double.NaN;
    };
  }

  private void set(int edge, double value) {
    long offset = (long) value - base;
    switch (width) {
      case 1 -> data.setAtIndex(ValueLayout.JAVA_BYTE, edge, (byte) offset);
      case 2 -> data.setAtIndex(ValueLayout.JAVA_CHAR, edge, (char) offset);
      case 4 -> data.setAtIndex(ValueLayout.JAVA_INT, edge, (int) offset);
      default -> data.setAtIndex(ValueLayout.JAVA_DOUBLE, edge, value);
    }
  }

  double get(int edge) {
    return width == Double.BYTES
        ? RawMemory.getDouble(address + (long) edge * Double.BYTES)
        : (double) integer(edge);
  }

  private long integer(int edge) {
    return base
        + (RawMemory.getLong(address + (long) edge * width) & ~(-1L << (width * Byte.SIZE)));
  }

  /** The buffer under a run of edges, or nothing if this form does not hold them all. */
  Column.@Nullable Packed packed(int first, int size) {
    if (!exact || first < 0 || size > count - first) {
      return null;
    }
    MemorySegment run = RawMemory.slice(address + (long) first * width, (long) size * width);
    return width == Double.BYTES
        ? new Column.Packed.Doubles(run)
        : new Column.Packed.Integers(run, width, base);
  }

  /** The values of the edges, or nothing if this form does not hold them all. */
  @Nullable Vector read(int[] edges, int size, Scratch scratch) {
    int outside = 0;
    for (int index = 0; index < size; index++) {
      outside |= edges[index] | (count - 1 - edges[index]);
    }
    if (!exact || outside < 0) {
      return null;
    }
    if (width == Double.BYTES) {
      double[] values = scratch.doubles(size);
      for (int index = 0; index < size; index++) {
        values[index] = get(edges[index]);
      }
      return new DoubleVector(values, null, size);
    }
    long[] values = scratch.longs(size);
    for (int index = 0; index < size; index++) {
      values[index] = integer(edges[index]);
    }
    return new LongVector(values, null, size);
  }
}
