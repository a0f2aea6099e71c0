package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.ScalarLoops;
import dev.quiver.functions.number.Percentiles;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The kernels that sum up arrays of numbers, and those of the distances between them. */
final class StatisticsKernels {
  /** One array's summary, which is not finite for null. */
  interface Summary {
    double of(double[] values, int start, int end, Scratch scratch);
  }

  /**
   * The measure of two runs of one length, which is not finite where the scalar definition must
   * decide.
   */
  interface Metric {
    double of(
        ScalarLoops loops, double[] left, int leftFrom, double[] right, int rightFrom, int length);
  }

  /** From this length on, passes of SIMD beat one pass with a division at each step. */
  private static final int LONG_LIST = 64;

  private StatisticsKernels() {}

  static Kernel summary(Summary summary) {
    return call -> {
      NumberLists lists = NumberLists.of(call, 0, true);
      if (lists == null) {
        return null;
      }
      Scratch scratch = call.scratch();
      double[] results = scratch.doubles(call.size());
      for (int row = 0; row < call.size(); row++) {
        int mark = scratch.mark();
        results[row] =
            lists.length(row) == 0
                ? Double.NaN
                : summary.of(lists.values(), lists.starts()[row], lists.ends()[row], scratch);
        scratch.release(mark);
        call.spend(lists.length(row));
      }
      return Doubles.finite(results, call.size(), scratch);
    };
  }

  /**
   * Visits only the arrays that have elements; among short ones, the test for that is the costliest
   * step.
   */
  static @Nullable Vector sums(KernelArguments call) {
    NumberLists lists = NumberLists.of(call, 0, true);
    if (lists == null) {
      return null;
    }
    int size = call.size();
    Scratch scratch = call.scratch();
    double[] results = scratch.doubles(size);
    Arrays.fill(results, 0, size, 0);
    long[] filled = scratch.longs(Bits.words(size));
    LoopDispatch.forSize(size).compare(lists.starts(), lists.ends(), false, 0, size, filled);
    int[] rows = scratch.ints(size);
    int count = Masks.positions(filled, size, rows);
    for (int index = 0; index < count; index++) {
      int row = rows[index];
      results[row] =
          LoopDispatch.forSize(lists.length(row))
              .sum(lists.values(), lists.starts()[row], lists.ends()[row]);
      call.spend(lists.length(row));
    }
    return Doubles.finite(results, size, scratch);
  }

  static @Nullable Vector products(KernelArguments call) {
    NumberLists lists = NumberLists.of(call, 0, true);
    if (lists == null) {
      return null;
    }
    double[] results = call.scratch().doubles(call.size());
    for (int row = 0; row < call.size(); row++) {
      double product = 1;
      for (int place = lists.starts()[row]; place < lists.ends()[row]; place++) {
        product *= lists.values()[place];
      }
      results[row] = product;
      call.spend(lists.length(row));
    }
    return Doubles.finite(results, call.size(), call.scratch());
  }

  static Kernel variance(int lostDegrees, boolean root) {
    return summary(
        (values, start, end, scratch) -> {
          double variance =
              squaredDeviations(values, start, end, scratch) / (end - start - lostDegrees);
          return root ? Math.sqrt(variance) : variance;
        });
  }

  private static double squaredDeviations(double[] values, int start, int end, Scratch scratch) {
    int count = end - start;
    if (count < LONG_LIST) {
      double mean = 0;
      double squares = 0;
      for (int index = 0; index < count; index++) {
        double deviation = values[start + index] - mean;
        mean += deviation / (index + 1);
        squares += deviation * (values[start + index] - mean);
      }
      return squares;
    }
    // Measured from the first value, so that equal values give exactly zero.
    ScalarLoops loops = LoopDispatch.forSize(count);
    double[] deviations = scratch.doubles(count);
    System.arraycopy(values, start, deviations, 0, count);
    shift(deviations, count, values[start]);
    shift(deviations, count, loops.sum(deviations, 0, count) / count);
    return loops.dot(deviations, 0, deviations, 0, count);
  }

  private static void shift(double[] values, int count, double origin) {
    for (int index = 0; index < count; index++) {
      values[index] -= origin;
    }
  }

  /** Two neighbours in the order of the values. */
  private record Neighbours(double lower, double upper) {}

  static double median(double[] values, int start, int end, Scratch scratch) {
    int count = end - start;
    Neighbours middle = select(values, start, end, count / 2, scratch);
    return count % 2 == 1 ? middle.upper() : (middle.lower() + middle.upper()) / 2;
  }

  static @Nullable Vector percentile(KernelArguments call) {
    Value method = call.arity() == 2 ? Value.of("rank") : call.constant(2);
    boolean interpolate = Value.of("interpolation").equals(method);
    if (!(call.constant(1) instanceof NumberValue percent)
        || percent.asDouble() < 0
        || percent.asDouble() > 100
        || !(interpolate || Value.of("rank").equals(method))) {
      return null;
    }
    return summary(
            (values, start, end, scratch) -> {
              double rank = Percentiles.rank(percent.asDouble(), end - start, interpolate);
              Neighbours found = select(values, start, end, (int) Math.ceil(rank) - 1, scratch);
              return rank % 1 == 0
                  ? found.upper()
                  : found.lower() + rank % 1 * (found.upper() - found.lower());
            })
        .apply(call);
  }

  /**
   * Quickselect for the value at a place in the order, from 0, which also keeps track of the value
   * just below the part that is left.
   */
  private static Neighbours select(
      double[] values, int start, int end, int place, Scratch scratch) {
    int left = end - start;
    double[] part = scratch.doubles(left);
    double[] spare = scratch.doubles(left);
    System.arraycopy(values, start, part, 0, left);
    int rank = place;
    double below = Double.NaN;
    while (true) {
      double pivot = pivot(part, left);
      long counts = LoopDispatch.forSize(left).partition(part, 0, left, pivot, spare, 0);
      int less = (int) counts;
      int greater = (int) (counts >>> 32);
      if (rank < less) {
        left = less;
      } else if (rank >= left - greater) {
        rank -= left - greater;
        left = greater;
        below = pivot;
        double[] swapped = part;
        part = spare;
        spare = swapped;
      } else {
        return new Neighbours(
            rank > less ? pivot : less > 0 ? LoopDispatch.forSize(less).max(part, 0, less) : below,
            pivot);
      }
    }
  }

  /** The middle one of three values, at random places so that no order of input is slow. */
  private static double pivot(double[] values, int count) {
    long random = ThreadLocalRandom.current().nextLong();
    double first = values[(int) (((random & 0x1FFFFF) * count) >>> 21)];
    double second = values[(int) ((((random >>> 21) & 0x1FFFFF) * count) >>> 21)];
    double third = values[(int) (((random >>> 43) * count) >>> 21)];
    return Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
  }

  static Kernel metric(Metric metric) {
    return call -> {
      NumberLists left = NumberLists.of(call, 0, false);
      NumberLists right = NumberLists.of(call, 1, false);
      if (left == null || right == null) {
        return null;
      }
      double[] results = call.scratch().doubles(call.size());
      for (int row = 0; row < call.size(); row++) {
        int length = left.length(row);
        ScalarLoops loops =
            length < 16 ? LoopDispatch.scalar() : LoopDispatch.forSize(Math.max(length, LONG_LIST));
        results[row] =
            length == 0 || length != right.length(row)
                ? Double.NaN
                : metric.of(
                    loops,
                    left.values(),
                    left.starts()[row],
                    right.values(),
                    right.starts()[row],
                    length);
        if (!Double.isFinite(results[row])) {
          call.defer(row);
        }
        call.spend(length);
      }
      return Doubles.finite(results, call.size(), call.scratch());
    };
  }

  static double cosine(
      ScalarLoops loops, double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    double lengths =
        Math.sqrt(loops.dot(left, leftFrom, left, leftFrom, length))
            * Math.sqrt(loops.dot(right, rightFrom, right, rightFrom, length));
    return lengths == 0
        ? Double.NaN
        : Math.clamp(loops.dot(left, leftFrom, right, rightFrom, length) / lengths, -1.0, 1.0);
  }
}
