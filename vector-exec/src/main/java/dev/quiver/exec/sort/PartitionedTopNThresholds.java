package dev.quiver.exec.sort;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * For a top-N in each of many partitions: the best few first keys, of numbers or of dates, seen in
 * each. A row with a worse key than all of them cannot make it, and need not be sorted.
 *
 * <p>With a limit of 2, descending, a partition that has seen 4, 9 and 7 holds 9 and 7. A row with
 * 6 is dropped. One with 7 is kept, since a later sort key may break the tie. This serves a sort in
 * a subquery, and through {@code GroupedTopNFilter} the groups of a COLLECT.
 */
public final class PartitionedTopNThresholds {

  static final int MOST_ENTRIES = 1 << 22;

  private double[] best = new double[0];
  private final int limit;
  private final double sign;

  /** Whether any keys were taken. Only keys of their kind can be set against them. */
  private boolean started;

  /** The format of those keys; absent if they are numbers. */
  private @Nullable TimeFormat format;

  public PartitionedTopNThresholds(int partitions, int limit, boolean descending) {
    this.limit = limit;
    sign = descending ? -1 : 1;
    grow(partitions);
  }

  public void grow(int partitions) {
    int known = best.length;
    if (partitions * limit > known) {
      best = Arrays.copyOf(best, Math.max(partitions * limit, 2 * known));
      Arrays.fill(best, known, best.length, Double.POSITIVE_INFINITY);
    }
  }

  public long footprint() {
    return 8L * best.length;
  }

  /** Writes the positions of the rows that may still make it, and gives their number. */
  public int select(int[] partitions, Vector key, int[] rows, Scratch scratch) {
    int size = key.size();
    TimeFormat given = key instanceof TemporalVector times ? times.format() : null;
    double[] values =
        numbers(key instanceof TemporalVector times ? times.asIntegers() : key, scratch);
    if (values == null || (started && !Objects.equals(format, given))) {
      for (int row = 0; row < size; row++) {
        rows[row] = row;
      }
      return size;
    }
    started = true;
    format = given;
    // Without a branch, so that the cache misses overlap.
    int count = 0;
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      count +=
          (int)
              (~Double.doubleToRawLongBits(
                      best[partitions[row] * limit + limit - 1] - sign * values[row] + 0.0)
                  >>> 63);
    }
    for (int index = 0; index < count; index++) {
      double value = sign * values[rows[index]];
      for (int place = partitions[rows[index]] * limit, end = place + limit; place < end; place++) {
        double held = best[place];
        best[place] = Math.min(held, value);
        value = Math.max(held, value);
      }
    }
    // Rows that were good when they came have mostly been overtaken within the batch.
    int kept = 0;
    for (int index = 0; index < count; index++) {
      int row = rows[index];
      rows[kept] = row;
      kept += sign * values[row] <= best[partitions[row] * limit + limit - 1] ? 1 : 0;
    }
    return kept;
  }

  /** Numbers in the keys' order, though unequal keys may tie; null for keys of other types. */
  private static double @Nullable [] numbers(Vector key, Scratch scratch) {
    if (key instanceof DoubleVector doubles && doubles.validity() == null) {
      return doubles.values();
    }
    if (!(key instanceof LongVector || key instanceof DoubleVector)) {
      return null;
    }
    double[] values = scratch.doubles(key.size());
    if (key instanceof LongVector integers) {
      for (int row = 0; row < key.size(); row++) {
        values[row] = (double) integers.values()[row];
      }
    } else {
      System.arraycopy(((DoubleVector) key).values(), 0, values, 0, key.size());
    }
    long[] validity = ((FlatVector) key).validity();
    if (validity != null) {
      int[] nulls = scratch.ints(key.size());
      for (int index =
              Masks.positions(Masks.not(validity, key.size(), scratch), key.size(), nulls) - 1;
          index >= 0;
          index--) {
        values[nulls[index]] = -Double.MAX_VALUE;
      }
    }
    return values;
  }
}
