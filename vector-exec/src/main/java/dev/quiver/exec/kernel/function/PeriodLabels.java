package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.date.IsoDates;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The results of a function that gives one string for all instants of a day, an hour or a minute,
 * as a dictionary. It grows to cover the timestamps that have come, while that takes much less work
 * than they would.
 */
final class PeriodLabels {
  private static final int MARGIN = 256;
  private static final int PERIOD_LIMIT = 1 << 17;

  /** The code of each period from the first on. */
  private record Table(long first, int[] codes, Dictionary dictionary) {
    boolean covers(long least, long greatest) {
      return least >= first && greatest < first + codes.length;
    }
  }

  private final ScalarFunction function;
  private final Value argument;
  private final long periodMillis;
  private final AtomicLong rows = new AtomicLong();
  private volatile @Nullable Table table;

  /** The function takes a timestamp and the argument, and must not warn or fail for either. */
  PeriodLabels(ScalarFunction function, Value argument, long periodMillis) {
    this.function = function;
    this.argument = argument;
    this.periodMillis = periodMillis;
  }

  /** The labels of valid timestamps, or null if a table does not pay. */
  @Nullable Vector of(long[] timestamps, KernelArguments call) {
    int size = call.size();
    long[] periods = call.scratch().longs(size);
    divide(timestamps, size, (double) periodMillis, periods);
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int row = 0; row < size; row++) {
      least = Math.min(least, periods[row]);
      greatest = Math.max(greatest, periods[row]);
    }
    long seen = rows.addAndGet(size);
    Table known = table;
    known =
        known != null && known.covers(least, greatest)
            ? known
            : grow(least, greatest, seen, call.context());
    if (known == null) {
      return null;
    }
    int[] codes = call.scratch().ints(size);
    for (int row = 0; row < size; row++) {
      codes[row] = known.codes()[(int) (periods[row] - known.first())];
    }
    return new DictionaryVector(known.dictionary(), codes, size);
  }

  /** In doubles, which are exact for valid dates, as the JIT vectorizes their division. */
  private static void divide(long[] timestamps, int size, double divisor, long[] periods) {
    for (int row = 0; row < size; row++) {
      periods[row] = (long) Math.floor((double) timestamps[row] / divisor);
    }
  }

  private synchronized @Nullable Table grow(
      long least, long greatest, long seen, FunctionContext context) {
    Table known = table;
    if (known != null && known.covers(least, greatest)) {
      return known;
    }
    long low = known == null ? least : Math.min(least, known.first());
    long high =
        known == null ? greatest : Math.max(greatest, known.first() + known.codes().length - 1);
    long margin = Math.max(MARGIN, (high - low) / 2);
    long first = Math.max(low - margin, Math.floorDiv(IsoDates.FIRST, periodMillis));
    long count = Math.min(high + margin, IsoDates.LAST / periodMillis) - first + 1;
    if (count > Math.min(PERIOD_LIMIT, seen / 2)) {
      return null;
    }
    Value[] labels = new Value[(int) count];
    for (int period = 0; period < count; period++) {
      labels[period] =
          function.call(context, new Value[] {Value.of((first + period) * periodMillis), argument});
    }
    DictionaryVector coded = Vectors.coded(Arrays.asList(labels));
    known = new Table(first, coded.codes(), coded.dictionary());
    table = known;
    return known;
  }
}
