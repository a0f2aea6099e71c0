package dev.quiver.exec.aggregate.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.kernel.LoopDispatch;
import java.util.Arrays;

/**
 * The numeric state of all aggregates. A group's cells lie side by side, so that among many groups
 * a row misses the cache once and not once for each aggregate.
 */
final class AggregateStateRows {

  private double[] initial = new double[0];
  private boolean startsAtZero = true;
  private int groups;

  double[] values = new double[0];

  /** Gives each group one more cell, and tells its offset. Only before there are groups. */
  int allocate(double start) {
    initial = Arrays.copyOf(initial, initial.length + 1);
    initial[initial.length - 1] = start;
    startsAtZero &= start == 0;
    return initial.length - 1;
  }

  int stride() {
    return initial.length;
  }

  void grow(int groupCount) {
    if (groupCount <= groups) {
      return;
    }
    int stride = stride();
    long needed = (long) groupCount * stride;
    if (needed > values.length) {
      int limit = Integer.MAX_VALUE - 64;
      if (needed > limit) {
        throw new AqlException(
            ErrorCode.RESOURCE_LIMIT, "a grouping has too many groups in memory");
      }
      values = Arrays.copyOf(values, Math.clamp(2L * values.length, (int) needed, limit));
    }
    for (int cell = 0; !startsAtZero && cell < stride; cell++) {
      for (int group = groups; group < groupCount; group++) {
        values[group * stride + cell] = initial[cell];
      }
    }
    groups = groupCount;
  }

  /** Starts over with no groups, in the same memory. */
  void clear() {
    Arrays.fill(values, 0, groups * stride(), 0);
    groups = 0;
  }

  /** One cell of each of {@code count} groups, in memory that the caller may change. */
  double[] column(int cell, int from, int count, Scratch scratch) {
    double[] column = scratch.doubles(count);
    int stride = stride();
    for (int index = 0; index < count; index++) {
      column[index] = values[(from + index) * stride + cell];
    }
    return column;
  }

  /** Adds each row's amount to a cell of its group. */
  void add(int cell, GroupIds rows, double[] amounts) {
    if (rows.runCount > 0) {
      addRuns(cell, rows, amounts);

    } else {
      add(values, stride(), cell, rows.ids, amounts, rows.size);
    }
  }

  /** Adds one for each row to a cell of its group. */
  void count(int cell, GroupIds rows) {
    if (rows.runCount > 0) {
      for (int run = 0; run < rows.runCount; run++) {
        int start = rows.runStart(run);
        values[rows.ids[start] * stride() + cell] += rows.runEnds[run] - start;
      }

    } else {
      count(values, stride(), cell, rows.ids, rows.size);
    }
  }

  long footprint() {
    return 8L * values.length;
  }

  private static void add(
      double[] values, int stride, int cell, int[] ids, double[] amounts, int size) {
    for (int row = 0; row < size; row++) {
      values[ids[row] * stride + cell] += amounts[row];
    }
  }

  private static void count(double[] values, int stride, int cell, int[] ids, int size) {
    for (int row = 0; row < size; row++) {
      values[ids[row] * stride + cell] += 1;
    }
  }

  private void addRuns(int cell, GroupIds rows, double[] amounts) {
    for (int run = 0; run < rows.runCount; run++) {
      int start = rows.runStart(run);
      int end = rows.runEnds[run];
      int at = rows.ids[start] * stride() + cell;
      double sum = values[at];
      if (end - start >= GroupIds.REORDER_SIZE) {
        sum += LoopDispatch.forSize(end - start).sum(amounts, start, end);
      } else {
        for (int row = start; row < end; row++) {
          sum += amounts[row];
        }
      }
      values[at] = sum;
    }
  }
}
