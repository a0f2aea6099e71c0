package dev.quiver.exec.window;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.CountingSort;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The rows that have a frame, lined up by partition and measure so that each frame is a range of
 * the line. Frames mostly move forward, but step back where months differ in length.
 */
final class WindowFrames {
  /** For each position on the line, where its frame starts and ends. */
  final int[] starts;

  final int[] ends;
  final int size;

  private final int rowCount;

  /** The row at each position; absent if that is the position itself. */
  private final int @Nullable [] order;

  /**
   * Finds the frames of at least one row.
   *
   * @param range each row's measure, or NaN; absent to count rows
   * @param partitions each row's partition, below {@code partitionCount}
   */
  WindowFrames(
      FrameBounds bounds,
      double @Nullable [] range,
      int[] partitions,
      int partitionCount,
      int rowCount,
      Worker worker) {
    this.rowCount = rowCount;
    double[] measures = range == null ? new double[rowCount] : range;
    for (int row = 0; range != null && row < rowCount; row++) {

      // Rows without a measure go past the end of the line.
      partitions[row] = Double.isNaN(measures[row]) ? partitionCount : partitions[row];
    }
    CountingSort lines = CountingSort.of(partitions, rowCount, partitionCount + 1, Scratch.HEAP);
    int[] rows = lines.order() == null ? Gather.sequence(0, rowCount, Scratch.HEAP) : lines.order();
    size = lines.starts()[partitionCount];
    starts = new int[size];
    ends = new int[size];
    boolean moved = lines.order() != null || size < rowCount;
    double[] line = new double[size];
    for (int partition = 0; partition < partitionCount; partition++) {
      int first = lines.starts()[partition];
      int end = lines.starts()[partition + 1];
      moved |= sort(rows, first, end, measures);
      for (int position = first; position < end; position++) {
        line[position] = range == null ? position : measures[rows[position]];
      }
      frame(bounds, line, first, end, first, first, end - first, worker);
    }
    order = moved ? rows : null;
  }

  /** The frames of {@code count} positions of a line of ascending measures. */
  WindowFrames(FrameBounds bounds, double[] line, int from, int count, Worker worker) {
    size = count;
    rowCount = count;
    order = null;
    starts = new int[count];
    ends = new int[count];
    frame(bounds, line, 0, line.length, from, 0, count, worker);
  }

  static void checkCancelled(int position, Worker worker) {
    if ((position & 0xFFF) == 0) {
      worker.checkCancelled();
    }
  }

  /** The input is sorted by value, but a value that is cast to a number may belong elsewhere. */
  private static boolean sort(int[] rows, int first, int end, double[] measures) {
    for (int position = first + 1; position < end; position++) {
      if (measures[rows[position]] < measures[rows[position - 1]]) {
        int[] sorted =
            Arrays.stream(rows, first, end)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> measures[row]))
                .mapToInt(row -> row)
                .toArray();
        System.arraycopy(sorted, 0, rows, first, sorted.length);
        return true;
      }
    }
    return false;
  }

  /**
   * Finds {@code count} frames within a part of the line, for the positions {@code from} on, and
   * writes them {@code at} a place.
   */
  private void frame(
      FrameBounds bounds,
      double[] line,
      int first,
      int end,
      int from,
      int at,
      int count,
      Worker worker) {
    int low = first;
    int high = first;
    for (int index = 0; index < count; index++) {
      checkCancelled(index, worker);
      low = seek(line, first, end, low, bounds.least(line[from + index]));
      high = seek(line, first, end, high, Math.nextUp(bounds.greatest(line[from + index])));
      starts[at + index] = low;
      ends[at + index] = Math.max(low, high);
    }
  }

  /** The first position whose measure is at least the target, starting the search nearby. */
  private static int seek(double[] line, int first, int end, int near, double target) {
    int position = near;
    while (position > first && line[position - 1] >= target) {
      position--;
    }
    while (position < end && line[position] < target) {
      position++;
    }
    return position;
  }

  /** A lasting value for each row, as one for each position. */
  Vector lineUp(Vector values) {
    return order == null ? values : values.take(order, size, Scratch.HEAP);
  }

  /** A lasting result for each position, as one for each row; null where a row has no frame. */
  Vector restore(Vector results) {
    if (order == null) {
      return results;
    }
    int[] positions = new int[rowCount];
    Arrays.fill(positions, -1);
    for (int position = 0; position < size; position++) {
      positions[order[position]] = position;
    }
    return pick(results, positions, rowCount);
  }

  /** The values at the positions, with null for -1. Uses up the array. */
  static Vector pick(Vector values, int[] positions, int count) {
    byte[] tags = new byte[count];
    boolean nulls = false;
    for (int row = 0; row < count; row++) {
      if (positions[row] < 0) {
        tags[row] = 1;
        positions[row] = 0;
        nulls = true;
      }
    }
    return nulls
        ? new VariantVector(new Vector[] {values, Constant.NULL.repeat(1)}, tags, positions, count)
        : values.take(positions, count, Scratch.HEAP);
  }
}
