package dev.quiver.exec.expression;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives dates codes in a dictionary of consecutive days, so that a function of a date is computed
 * once for each day. A larger dictionary takes over when dates come that lie outside.
 */
final class DayDictionary {
  private static final int LEAST_MARGIN = 366;

  /** About 360 years. */
  private static final int MOST_DAYS = 1 << 17;

  /** Entry 0 is null, and entry 1 the first day. */
  record Days(long first, long last, Dictionary dictionary) {
    int code(long day) {
      return (int) (day - first) + 1;
    }
  }

  private @Nullable Days days;

  /** The same rows as codes, if they are dates that lie close enough; else the vector itself. */
  Vector encode(Vector values, Scratch scratch) {
    if (!(values instanceof TemporalVector dates && dates.format().isDate())) {
      return values;
    }
    int size = dates.size();
    int[] codes = scratch.ints(size);
    long[] ticks = dates.ticks();
    int least = Integer.MAX_VALUE;
    int greatest = Integer.MIN_VALUE;
    for (int row = 0; row < size; row++) {
      codes[row] = (int) ticks[row];
    }
    // A null row counts as the day 0, which only widens the range.
    for (int row = 0; row < size; row++) {
      least = Math.min(least, codes[row]);
      greatest = Math.max(greatest, codes[row]);
    }
    Days known = size == 0 ? null : covering(least, greatest);
    if (known == null) {
      return values;
    }
    int shift = known.code(0);
    for (int row = 0; row < size; row++) {
      codes[row] += shift;
    }
    for (int row = 0; dates.validity() != null && row < size; row++) {
      codes[row] = dates.isNull(row) ? 0 : codes[row];
    }
    return new DictionaryVector(known.dictionary(), codes, size);
  }

  /** The days that cover the row group of a row, which holds only dates. */
  @Nullable Days covering(Column column, int row) {
    return column.bounds(row)
            instanceof Column.Bounds(StringValue(String least), StringValue(String greatest))
        ? covering(TimeFormat.DATE.parse(least), TimeFormat.DATE.parse(greatest))
        : null;
  }

  private synchronized @Nullable Days covering(long least, long greatest) {
    Days known = days;
    if (known != null && least >= known.first() && greatest <= known.last()) {
      return known;
    }
    long low = known == null ? least : Math.min(least, known.first());
    long high = known == null ? greatest : Math.max(greatest, known.last());
    long margin = Math.max(LEAST_MARGIN, (high - low) / 4);
    long first = Math.max(low - margin, TimeFormat.DATE.first());
    long last = Math.min(high + margin, TimeFormat.DATE.last());
    if (last - first >= MOST_DAYS) {
      return null;
    }
    long[] ticks = new long[(int) (last - first) + 2];
    Arrays.setAll(ticks, code -> code == 0 ? 0 : first + code - 1);
    long[] validity = Bits.ones(ticks.length, Scratch.HEAP);
    Bits.clear(validity, 0);
    Vector entries = new TemporalVector(TimeFormat.DATE, ticks, validity, ticks.length);
    days = new Days(first, last, new Dictionary(entries, true));
    return days;
  }
}
