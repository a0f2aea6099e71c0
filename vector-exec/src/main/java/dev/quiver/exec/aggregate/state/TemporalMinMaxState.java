package dev.quiver.exec.aggregate.state;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import java.util.Arrays;

/** The earliest or latest tick of one format in each group. */
final class TemporalMinMaxState {
  private static final long NONE = Long.MIN_VALUE;

  private final TimeFormat format;
  private final int sign;

  /** The greatest product of a tick and the sign. */
  private long[] best = new long[0];

  /** Keeps the latest for a sign of 1, and the earliest for -1. */
  TemporalMinMaxState(TimeFormat format, int sign) {
    this.format = format;
    this.sign = sign;
  }

  /** Gives false, and takes no row, unless the format prints all the strings. */
  boolean add(GroupIds rows, StringVector strings, Scratch scratch) {
    TemporalVector times = TemporalVector.parse(strings, format, scratch);
    if (times == null) {
      return false;
    }
    int known = best.length;
    if (rows.groupCount > known) {
      best = Arrays.copyOf(best, Math.max(rows.groupCount, 2 * known));
      Arrays.fill(best, known, best.length, NONE);
    }
    long[] ticks = times.ticks();
    if (rows.runCount > 0 && times.validity() == null) {
      for (int run = 0; run < rows.runCount; run++) {
        int start = rows.runStart(run);
        best[rows.ids[start]] = extreme(best[rows.ids[start]], ticks, start, rows.runEnds[run]);
      }
      return true;
    }
    for (int row = 0; row < rows.size; row++) {
      int group = rows.ids[row];
      best[group] = Math.max(best[group], times.isNull(row) ? NONE : sign * ticks[row]);
    }
    return true;
  }

  private long extreme(long known, long[] ticks, int start, int end) {
    long extreme = known;
    for (int row = start; row < end; row++) {
      extreme = Math.max(extreme, sign * ticks[row]);
    }
    return extreme;
  }

  /**
   * For each group from {@code from} on, the better of its winner here and its row of the numbers.
   */
  Vector against(Vector numbers, int from, Scratch scratch) {
    int count = numbers.size();
    long[] ticks = scratch.longs(count);
    long[] validity = scratch.bitmap(count);
    for (int row = 0; row < count; row++) {
      boolean found = from + row < best.length && best[from + row] != NONE;
      ticks[row] = found ? sign * best[from + row] : 0;
      validity[row >>> 6] |= (found ? 1L : 0) << row;
    }
    TemporalVector times =
        new TemporalVector(
            format, ticks, Bits.count(validity, count) == count ? null : validity, count);
    if (numbers instanceof FlatVector flat
        && flat.validity() != null
        && Bits.count(flat.validity(), count) == 0) {
      return times;
    }
    VectorBuilder winners = new VectorBuilder(count);
    for (int row = 0; row < count; row++) {
      // Every number sorts before every string.
      boolean timeWins = !times.isNull(row) && (sign > 0 || numbers.get(row).isNull());
      winners.append(timeWins ? times : numbers, row, 1);
    }
    return winners.build();
  }

  long footprint() {
    return 8L * best.length;
  }
}
