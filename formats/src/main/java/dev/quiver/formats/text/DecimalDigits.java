package dev.quiver.formats.text;

import dev.quiver.core.value.SwarBytes;

/**
 * The quick way from a number's digits to its value. The text must have {@link SwarBytes#PADDING}.
 */
public final class DecimalDigits {
  /** A double holds any integer of so many digits. */
  public static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final long[] SCALES = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };
  private static final long ZEROS = SwarBytes.pattern('0');

  private DecimalDigits() {}

  /** The first position from the start on that holds no digit. */
  public static int digitsEnd(byte[] bytes, int start) {
    int at = start;
    long others = SwarBytes.nonDigits(SwarBytes.at(bytes, at));
    while (others == 0) {
      at += Long.BYTES;
      others = SwarBytes.nonDigits(SwarBytes.at(bytes, at));
    }
    return at + SwarBytes.first(others);
  }

  /** The number whose digits are those of {@code leading} and then at least one of the text. */
  public static long append(long leading, byte[] bytes, int start, int end) {
    long value = leading;
    int at = start;
    while (end - at > Long.BYTES) {
      value = value * SCALES[Long.BYTES] + value(SwarBytes.at(bytes, at), Long.BYTES);
      at += Long.BYTES;
    }
    return value * SCALES[end - at] + value(SwarBytes.at(bytes, at), end - at);
  }

  /** Reads one to eight digits at once. A loop over them would mostly mispredict its end. */
  public static long value(long word, int length) {
    long digits = (word ^ ZEROS) << (Long.SIZE - Byte.SIZE * length);
    digits = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    digits = (digits * 100 + (digits >>> 16)) & 0x0000FFFF0000FFFFL;
    return (digits * 10_000 + (digits >>> 32)) & 0xFFFFFFFFL;
  }

  /**
   * At most {@link #EXACT_DIGITS} digits, of which the last so many are the fraction. Both operands
   * of the division are exact, so its one rounding is the right one.
   */
  public static double scaled(long digits, int fraction) {
    return (double) digits / POWERS_OF_TEN[fraction];
  }
}
