package dev.quiver.exec.window;

import dev.quiver.exec.runtime.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Folds every frame in constant time for each row, without ever taking a value back out, which
 * would let one huge number or one string spoil the frames after it.
 *
 * <p>A frame is cut at a pivot. Its part before the pivot is looked up among the folds of all
 * ranges that end there, and its part after the pivot grows with the frames. When a frame starts
 * past the pivot, the pivot moves to that frame's end.
 */
final class SlidingAggregation {
  /** Frames up to this width are folded afresh, so that their sums round as ArangoDB's do. */
  private static final int NARROW = 8;

  private final WindowAggregate fold;
  private final double[] empty;
  private final double[] state;

  /** The fold from each position from {@code first} on up to the pivot. */
  private double[] before = new double[0];

  /** The fold from the pivot up to {@code reached}. */
  private final double[] after;

  private int first;
  private int pivot;
  private int reached;

  private SlidingAggregation(WindowAggregate fold) {
    this.fold = fold;
    empty = fold.empty();
    state = fold.empty();
    after = fold.empty();
  }

  /**
   * The result for each frame; not finite where it is null. {@code common} is the state of further
   * rows that lie in every frame, if there are any.
   */
  static double[] over(
      WindowFrames frames, WindowAggregate fold, double @Nullable [] common, Worker worker) {
    SlidingAggregation sliding = new SlidingAggregation(fold);
    double[] results = new double[frames.size];
    double[] whole = fold.empty();
    for (int position = 0; position < frames.size; position++) {
      WindowFrames.checkCancelled(position, worker);
      int start = frames.starts[position];
      int end = frames.ends[position];
      boolean growing = position > 0 && frames.starts[position - 1] == start;
      double[] state =
          end - start <= NARROW ? sliding.afresh(start, end) : sliding.slide(start, end, growing);
      if (common != null) {
        System.arraycopy(common, 0, whole, 0, whole.length);
        fold.combine(whole, 0, state, 0);
      }
      results[position] =
          common != null ? fold.result(whole) : start == end ? Double.NaN : fold.result(state);
    }
    return results;
  }

  private double[] afresh(int start, int end) {
    System.arraycopy(empty, 0, state, 0, empty.length);
    for (int position = start; position < end; position++) {
      fold.add(state, 0, position);
    }
    return state;
  }

  private double[] slide(int start, int end, boolean growing) {
    if (start < first || start > pivot || end < reached) {
      // A running total has no part before the pivot, and so is added up in order.
      movePivot(start, growing ? start : end);
    }
    for (; reached < end; reached++) {
      fold.add(after, 0, reached);
    }
    if (start == pivot) {
      return after;
    }
    System.arraycopy(before, (start - first) * empty.length, state, 0, empty.length);
    fold.combine(state, 0, after, 0);
    return state;
  }

  private void movePivot(int start, int position) {
    int width = empty.length;
    first = start;
    pivot = position;
    reached = position;
    System.arraycopy(empty, 0, after, 0, width);
    int length = Math.multiplyExact(pivot - first + 1, width);
    if (length > before.length) {
      before = new double[length];
    }
    System.arraycopy(empty, 0, before, length - width, width);
    for (int index = pivot - first - 1; index >= 0; index--) {
      System.arraycopy(before, (index + 1) * width, before, index * width, width);
      fold.add(before, index * width, first + index);
    }
  }
}
