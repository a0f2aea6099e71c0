package dev.quiver.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Parquet's old timestamps: nanoseconds since midnight, and then a Julian day. */
final class Int96 {
  private static final Instant JULIAN_EPOCH = Instant.EPOCH.minus(2_440_588, ChronoUnit.DAYS);

  /** Half of what a long can count in microseconds. */
  private static final Duration REACH =
      ChronoUnit.MICROS.getDuration().multipliedBy(1L << 62).multipliedBy(2);

  private Int96() {}

  static Instant instant(byte[] bytes) {
    ByteBuffer parts = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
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
