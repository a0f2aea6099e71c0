package dev.quiver.formats.input;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes vectors of the dates and timestamps of Parquet and Arrow. The arrays are not changed. */
public final class Temporals {
  private Temporals() {}

  /** Days since 1970. */
  public static Vector dates(long[] days, int size, Scratch scratch) {
    Vector dates = ticks(days, size, 1, 1, TimeFormat.DATE, scratch);
    return dates != null
        ? dates
        : RichTypes.vector(
            size, (writer, row) -> RichTypes.write(LocalDate.ofEpochDay(days[row]), writer));
  }

  /**
   * Counts of a unit since 1970.
   *
   * @param digits for UTC, how many digits of a second's fraction the whole column needs: 3, 6 or
   *     9. All its values get that many, or the Z after a short fraction would sort after a longer
   *     one.
   */
  public static Vector timestamps(
      long[] counts, int size, ChronoUnit unit, boolean utc, int digits, Scratch scratch) {
    long perSecond = Math.max(1, 1_000_000_000 / unit.getDuration().toNanos());
    int width = utc ? digits : perSecond <= 1000 ? 3 : perSecond == 1_000_000 ? 6 : 9;
    TimeFormat format =
        new TimeFormat(
            'T',
            width,
            utc
                ? TimeFormat.Ending.UTC
                : width == 3 ? TimeFormat.Ending.PLAIN : TimeFormat.Ending.TRIMMED);
    long ticksPerSecond = format.ticksPerSecond();
    Vector times =
        ticks(
            counts,
            size,
            Math.max(1, ticksPerSecond / perSecond),
            Math.max(1, perSecond / ticksPerSecond),
            format,
            scratch);
    return times != null
        ? times
        : instants(size, row -> Instant.EPOCH.plus(counts[row], unit), utc, digits);
  }

  /** The counts times a fraction, or null if any of those is not a tick of the format. */
  private static @Nullable Vector ticks(
      long[] counts,
      int size,
      long numerator,
      long denominator,
      TimeFormat format,
      Scratch scratch) {
    long[] ticks = scratch.longs(size);
    long remainders = 0;
    System.arraycopy(counts, 0, ticks, 0, size);
    // By a constant, which the JIT turns into a multiplication.
    for (long rest = denominator; rest > 1; rest /= 1000) {
      for (int row = 0; row < size; row++) {
        long quotient = ticks[row] / 1000;
        remainders |= ticks[row] - 1000 * quotient;
        ticks[row] = quotient;
      }
    }
    long least = 0;
    long greatest = 0;
    for (int row = 0; row < size; row++) {
      least = Math.min(least, ticks[row]);
      greatest = Math.max(greatest, ticks[row]);
      ticks[row] *= numerator;
    }
    return remainders == 0
            && least >= format.first() / numerator
            && greatest <= format.last() / numerator
        ? new TemporalVector(format, ticks, null, size)
        : null;
  }

  /** As {@link #timestamps}, for instants that a long may not be able to count. */
  public static Vector instants(int size, IntFunction<Instant> instants, boolean utc, int digits) {
    DateTimeFormatter format =
        new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendPattern("'T'HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, utc ? digits : 3, 9, true)
            .appendLiteral(utc ? "Z" : "")
            .toFormatter(Locale.ROOT);
    return RichTypes.vector(
        size,
        (writer, row) ->
            RichTypes.write(format.format(instants.apply(row).atOffset(ZoneOffset.UTC)), writer));
  }

  /** How many digits the fractions of these counts need: 3, 6 or 9. */
  public static int digits(long[] counts, int size, ChronoUnit unit) {
    long nanos = unit.getDuration().toNanos();
    int digits = 3;
    for (int row = 0; row < size && nanos < 1_000_000; row++) {
      long fraction = counts[row] % 1_000_000 * nanos % 1_000_000;
      digits = Math.max(digits, fraction == 0 ? 3 : fraction % 1000 == 0 ? 6 : 9);
    }
    return digits;
  }
}
