package dev.quiver.formats.parquet;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.Temporals;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;

/** Parquet's old timestamps: nanoseconds since midnight, and then a Julian day. */
final class Int96 {
  private static final int JULIAN_DAYS = 2_440_588;
  private static final long DAY_NANOS = Duration.ofDays(1).toNanos();

  /** How far from 1970 a long can count nanoseconds. */
  private static final long COUNTABLE_DAYS = Long.MAX_VALUE / DAY_NANOS - 1;

  private static final Instant JULIAN_EPOCH = Instant.EPOCH.minus(JULIAN_DAYS, ChronoUnit.DAYS);

  /** Half of what a long can count in microseconds. */
  private static final Duration REACH =
      ChronoUnit.MICROS.getDuration().multipliedBy(1L << 62).multipliedBy(2);

  private Int96() {}

  /** {@code digits} is as for {@link Temporals#timestamps}. */
  static Vector timestamps(StringVector stored, int digits, Scratch scratch) {
    long[] nanos = nanosOfDay(stored, scratch);
    for (int row = 0; row < stored.size(); row++) {
      long day =
          (int) SwarBytes.at(stored.bytes(), stored.starts()[row] + Long.BYTES)
              - (long) JULIAN_DAYS;
      if (Math.abs(day) > COUNTABLE_DAYS || nanos[row] < 0 || nanos[row] > DAY_NANOS) {
        return Temporals.instants(
            stored.size(), each -> instant(ParquetValues.littleEndian(stored, each)), true, digits);
      }
      nanos[row] += day * DAY_NANOS;
    }
    return Temporals.timestamps(nanos, stored.size(), ChronoUnit.NANOS, true, digits, scratch);
  }

  /** The fraction of each timestamp's second, in nanoseconds. */
  static long[] fractions(StringVector stored, Scratch scratch) {
    long[] nanos = nanosOfDay(stored, scratch);
    for (int row = 0; row < stored.size(); row++) {
      nanos[row] =
          nanos[row] > 0
              ? nanos[row]
              : instant(ParquetValues.littleEndian(stored, row))
                  .getLong(ChronoField.NANO_OF_SECOND);
    }
    return nanos;
  }

  private static long[] nanosOfDay(StringVector stored, Scratch scratch) {
    long[] nanos = scratch.longs(stored.size());
    for (int row = 0; row < stored.size(); row++) {
      nanos[row] = SwarBytes.at(stored.bytes(), stored.starts()[row]);
    }
    return nanos;
  }

  private static Instant instant(ByteBuffer parts) {
    long nanos = parts.getLong();
    Instant time = JULIAN_EPOCH.plus(parts.getInt(), ChronoUnit.DAYS).plusNanos(nanos);
    return nanos <= 0 && hasOverflowed(time) ? time.plus(REACH).plus(REACH) : time;
  }

  /**
   * Spark holds microseconds since 1970 in a long, which overflows for its last 6,700 years as it
   * moves them to the Julian epoch. They land before its earliest time, with no positive
   * nanoseconds, so they cannot be taken for another.
   */
  private static boolean hasOverflowed(Instant time) {
    return time.isBefore(Instant.EPOCH.minus(REACH)) && !time.isBefore(JULIAN_EPOCH.minus(REACH));
  }
}
