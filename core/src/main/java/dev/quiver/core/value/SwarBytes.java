package dev.quiver.core.value;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Works on text eight bytes at a time, which suits short strings better than a SIMD register's 32
 * or 64. A word's lowest byte is its first.
 */
public final class SwarBytes {
  /** The bytes that an array needs past the last place where {@link #find} may start. */
  public static final int PADDING = 2 * Long.BYTES;

  public static final long HIGH_BITS = 0x8080808080808080L;
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private SwarBytes() {}

  public static long at(byte[] bytes, int position) {
    return (long) LONGS.get(bytes, position);
  }

  public static void set(byte[] bytes, int position, long word) {
    LONGS.set(bytes, position, word);
  }

  /** The pattern that finds this ASCII character, or this unsigned byte. */
  public static long pattern(int character) {
    return character * LOW_BITS;
  }

  /** The first position of either pattern's character, or {@code end}. */
  public static int find(byte[] bytes, int start, int end, long one, long other) {
    for (int position = start; position < end; position += Long.BYTES) {
      long word = at(bytes, position);
      long found = matches(word, one) | matches(word, other);
      if (found != 0) {
        return Math.min(end, position + first(found));
      }
    }
    return end;
  }

  /** Zero if no byte matches. Only the first match is exact; see {@link #first}. */
  public static long matches(long word, long pattern) {
    return zeros(word ^ pattern);
  }

  /**
   * As {@link #matches}, for the eight places from the position where a needle may lie: those with
   * its head, and its tail so many bytes on. None is missed.
   */
  public static long matchesEnds(byte[] bytes, int position, long head, int distance, long tail) {
    return zeros((at(bytes, position) ^ head) | (at(bytes, position + distance) ^ tail));
  }

  /** As {@link #matches}, for the bytes that are less than the pattern's ASCII character. */
  public static long below(long word, long pattern) {
    return (word - pattern) & ~word & HIGH_BITS;
  }

  /** As {@link #matches}, for the bytes that are no digit. */
  public static long nonDigits(long word) {
    long values = word ^ pattern('0');
    return ((values + pattern(0x80 - 10)) | values) & HIGH_BITS;
  }

  /** The high bit of each byte that matches, and no other. */
  public static long allMatches(long word, long pattern) {
    long differences = word ^ pattern;
    return ~(((differences & ~HIGH_BITS) + ~HIGH_BITS) | differences) & HIGH_BITS;
  }

  private static long zeros(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  public static int first(long matches) {
    return Long.numberOfTrailingZeros(matches) >>> 3;
  }
}
