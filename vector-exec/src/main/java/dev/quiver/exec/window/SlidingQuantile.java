package dev.quiver.exec.window;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.aggregate.state.NumericInput;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.sort.RadixSort;
import dev.quiver.functions.number.Percentiles;
import java.util.Arrays;

/**
 * The median or a percentile of a moving frame. All numbers are ranked once, and a Fenwick tree
 * counts the ranks that are in the frame, so that a row enters, leaves or is selected in
 * logarithmic time.
 */
final class SlidingQuantile {
  private final NumericInput numbers;
  private final double[] sorted;

  /** From 1, by position. */
  private final int[] ranks;

  private final int[] tree;
  private int count;

  /** The values in the frame that are neither numbers nor null, and spoil its result. */
  private int others;

  SlidingQuantile(NumericInput numbers, int size, Worker worker) {
    this.numbers = numbers;
    double[] keys = new double[size];
    Arrays.setAll(
        keys,
        position -> Double.isNaN(numbers.values()[position]) ? 0 : numbers.values()[position]);
    int[] order =
        RadixSort.order(
            Batch.of(new DoubleVector(keys, null, size)), new boolean[1], 0, size, worker);
    sorted = Gather.doubles(keys, order, size, Scratch.HEAP);
    ranks = new int[size];
    for (int place = 0; place < size; place++) {
      ranks[order[place]] = place + 1;
    }
    tree = new int[size + 1];
  }

  /** The result for each frame; NaN where it is null. */
  double[] over(WindowFrames frames, AggregateCall call, Worker worker) {
    double[] results = new double[frames.size];
    int start = 0;
    int end = 0;
    for (int frame = 0; frame < frames.size; frame++) {
      WindowFrames.checkCancelled(frame, worker);
      while (end < frames.ends[frame]) {
        change(end++, 1);
      }
      while (start > frames.starts[frame]) {
        change(--start, 1);
      }
      while (end > frames.ends[frame]) {
        change(--end, -1);
      }
      while (start < frames.starts[frame]) {
        change(start++, -1);
      }
      results[frame] = count == 0 || others > 0 ? Double.NaN : result(call);
    }
    return results;
  }

  private double result(AggregateCall call) {
    if (call.function() == AggregateFunction.MEDIAN) {
      return count % 2 == 1
          ? select(count / 2 + 1)
          : (select(count / 2) + select(count / 2 + 1)) / 2;
    }
    double rank =
        Percentiles.rank(
            call.percent(), count, call.function() == AggregateFunction.INTERPOLATED_PERCENTILE);
    double below = select((int) rank);
    return rank == (int) rank
        ? below
        : below + (rank - (int) rank) * (select((int) rank + 1) - below);
  }

  private void change(int position, int by) {
    if (Double.isNaN(numbers.values()[position])) {
      others += by;
    } else if (Bits.isValid(numbers.validity(), position)) {
      count += by;
      for (int node = ranks[position]; node > 0 && node < tree.length; node += node & -node) {
        tree[node] += by;
      }
    }
  }

  /** The frame's number of this rank, from 1. */
  private double select(int rank) {
    int node = 0;
    int left = rank;
    for (int step = Integer.highestOneBit(sorted.length); step > 0; step >>= 1) {
      if (node + step < tree.length && tree[node + step] < left) {
        node += step;
        left -= tree[node];
      }
    }
    return sorted[node];
  }
}
