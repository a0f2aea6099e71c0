package dev.quiver.exec.sort;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A stable most-significant-digit radix sort of row numbers. Each pass splits a range on the
 * highest bits in which its codes differ, and rows that tie on one level's codes go on to the next
 * level.
 */
public final class RadixSort {
  /** What a sort needs for each row beyond the columns. */
  static final int BYTES_PER_ROW = 40;

  private static final int INSERTION_LIMIT = 24;
  private static final int PARALLEL_LIMIT = 1 << 15;
  private static final int MOST_DIGIT_BITS = 10;

  private final List<NormalizedKey> levels = new ArrayList<>();
  private final int[] rows;
  private final long[] codes;
  private final int[] spareRows;
  private final long[] spareCodes;
  private final int wantedFrom;
  private final int wantedTo;

  /** Where in the keys the codes of a range come from. */
  private record Stage(int level, int depth, boolean deeper) {
    Stage next() {
      return deeper ? new Stage(level, depth + 1, false) : new Stage(level + 1, 0, false);
    }
  }

  private RadixSort(int size, int wantedFrom, int wantedTo) {
    rows = Gather.sequence(0, size, Scratch.HEAP);
    codes = new long[size];
    spareRows = new int[size];
    spareCodes = new long[size];
    this.wantedFrom = wantedFrom;
    this.wantedTo = wantedTo;
  }

  /**
   * The rows in the order of the keys; only the places from {@code from} to {@code to} are exact.
   */
  public static int[] order(Batch keys, boolean[] descending, long from, long to, Worker worker) {
    RadixSort sort =
        new RadixSort(
            keys.size(), (int) Math.min(from, keys.size()), (int) Math.min(to, keys.size()));
    for (int key = 0; key < descending.length; key++) {
      KeyNormalizer.add(keys.column(key), descending[key], sort.levels, worker);
    }
    sort.sortTies(0, keys.size(), new Stage(0, 0, false), worker);
    return sort.rows;
  }

  /** Sorts rows that tie on everything before the stage. */
  private void sortTies(int from, int to, Stage first, Worker worker) {
    if (to - from < 2) {
      return;
    }
    for (Stage stage = first; stage.level() < levels.size(); stage = stage.next()) {
      stage =
          new Stage(
              stage.level(),
              stage.depth(),
              levels.get(stage.level()).encode(rows, from, to, stage.depth(), codes));
      if (split(from, to, stage, worker)) {
        return;
      }
    }
  }

  /** Sorts a range whose codes are written, unless they are all equal, when it gives false. */
  private boolean split(int from, int to, Stage stage, Worker worker) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int index = from; index < to; index++) {
      least = Math.min(least, codes[index] ^ Long.MIN_VALUE);
      greatest = Math.max(greatest, codes[index] ^ Long.MIN_VALUE);
    }
    if (least == greatest) {
      return false;
    }
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(from, to);
      sortRuns(from, to, stage, worker);
      return true;
    }
    int bits = Math.min(MOST_DIGIT_BITS, 31 - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(greatest - least) - bits);
    int buckets = (int) ((greatest - least) >>> shift) + 1;
    int mark = worker.scratch().mark();
    int[] bounds = distribute(from, to, least ^ Long.MIN_VALUE, shift, buckets, worker);
    if (to - from >= PARALLEL_LIMIT) {
      worker.parallel(
          buckets,
          (bucket, thread) -> sortBucket(bounds[bucket], bounds[bucket + 1], stage, thread));
    } else {
      for (int bucket = 0; bucket < buckets; bucket++) {
        sortBucket(bounds[bucket], bounds[bucket + 1], stage, worker);
      }
    }
    worker.scratch().release(mark);
    return true;
  }

  private void sortBucket(int from, int to, Stage stage, Worker worker) {
    if (to - from > 1 && to > wantedFrom && from < wantedTo && !split(from, to, stage, worker)) {
      sortTies(from, to, stage.next(), worker);
    }
  }

  /** Moves the range into buckets by one digit, and gives their bounds. */
  private int[] distribute(int from, int to, long base, int shift, int buckets, Worker worker) {
    int stripes = to - from >= 8 * PARALLEL_LIMIT ? worker.settings().threads() : 1;
    int stripe = Math.ceilDiv(to - from, stripes);
    int[][] places = new int[stripes][];
    Arrays.setAll(places, _ -> Gather.repeat(0, buckets, worker.scratch()));
    each(
        stripes,
        worker,
        index ->
            count(
                from + index * stripe,
                Math.min(to, from + (index + 1) * stripe),
                base,
                shift,
                places[index]));
    int[] bounds = worker.scratch().ints(buckets + 1);
    int position = from;
    for (int bucket = 0; bucket < buckets; bucket++) {
      bounds[bucket] = position;
      for (int[] counts : places) {
        int count = counts[bucket];
        counts[bucket] = position;
        position += count;
      }
    }
    bounds[buckets] = to;
    each(
        stripes,
        worker,
        index ->
            scatter(
                from + index * stripe,
                Math.min(to, from + (index + 1) * stripe),
                base,
                shift,
                places[index]));
    System.arraycopy(spareRows, from, rows, from, to - from);
    System.arraycopy(spareCodes, from, codes, from, to - from);
    return bounds;
  }

  private static void each(int stripes, Worker worker, IntConsumer task) {
    if (stripes == 1) {
      task.accept(0);
    } else {
      worker.parallel(stripes, (index, _) -> task.accept(index));
    }
  }

  private void count(int from, int to, long base, int shift, int[] counts) {
    for (int index = from; index < to; index++) {
      counts[(int) ((codes[index] - base) >>> shift)]++;
    }
  }

  private void scatter(int from, int to, long base, int shift, int[] places) {
    for (int index = from; index < to; index++) {
      int place = places[(int) ((codes[index] - base) >>> shift)]++;
      spareCodes[place] = codes[index];
      spareRows[place] = rows[index];
    }
  }

  private void insertionSort(int from, int to) {
    for (int index = from + 1; index < to; index++) {
      long code = codes[index];
      int row = rows[index];
      int place = index;
      for (; place > from && Long.compareUnsigned(codes[place - 1], code) > 0; place--) {
        codes[place] = codes[place - 1];
        rows[place] = rows[place - 1];
      }
      codes[place] = code;
      rows[place] = row;
    }
  }

  private void sortRuns(int from, int to, Stage stage, Worker worker) {
    for (int start = from; start < to; ) {
      int end = start + 1;
      while (end < to && codes[end] == codes[start]) {
        end++;
      }
      if (end - start > 1) {
        sortTies(start, end, stage.next(), worker);
      }
      start = end;
    }
  }
}
