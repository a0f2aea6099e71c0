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

  /** As many whole words as a byte can count the characters of. */
  private static final int COUNTED_BYTES = 248;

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

  /** Whether the stretch is all ASCII. Its last word may reach past its end. */
  public static boolean isAscii(byte[] bytes, int start, int end) {
    // Without an exit, the JIT unrolls the loop and drops its range checks.
    long bits = 0;
    for (int position = start; position < end; position += Long.BYTES) {
      bits |= at(bytes, position);
    }
    return (bits & HIGH_BITS) == 0;
  }

  /** How often an ASCII character occurs. The array needs no padding. */
  public static int count(byte[] bytes, int start, int end, byte character) {
    int count = 0;
    int position = start;
    for (; end - position >= COUNTED_BYTES; position += COUNTED_BYTES) {
      count += countStretch(bytes, position, pattern(character));
    }
    for (; position < end; position++) {
      count += bytes[position] == character ? 1 : 0;
    }
    return count;
  }

  private static int countStretch(byte[] bytes, int start, long pattern) {
    // Each byte of the sum counts the other characters in its lane.
    long others = 0;
    for (int offset = 0; offset < COUNTED_BYTES; offset += Long.BYTES) {
      long differences = at(bytes, start + offset) ^ pattern;
      others += ((((differences & ~HIGH_BITS) + ~HIGH_BITS) | differences) >>> 7) & LOW_BITS;
    }
    return (int) (((pattern(COUNTED_BYTES / Long.BYTES) - others) * LOW_BITS) >>> 56);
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

  private static long zeros(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  public static int first(long matches) {
    return Long.numberOfTrailingZeros(matches) >>> 3;
  }
}
