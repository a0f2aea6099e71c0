package dev.quiver.exec.kernel.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** AQL's cast to a string, over vectors, and what kernels need to know of UTF-8. */
public final class StringCasts {
  /** The most bytes that a kernel writes for one batch. */
  static final int LIMIT = 1 << 26;

  /** Short strings are copied as two words, which is quicker than a call. */
  static final int SLACK = 2 * Long.BYTES;

  private static final int LONGEST_INTEGER = 20;

  private StringCasts() {}

  /**
   * Each row as {@link Casts#toText} has it, none null; or null for a kind of vector that has no
   * loop.
   */
  static @Nullable StringVector of(Vector vector, Scratch scratch) {
    int size = vector.size();
    if (vector instanceof TemporalVector times) {
      return of(times.printed(scratch), scratch);
    }
    if (vector instanceof StringVector strings) {
      return strings.validity() == null
          ? strings
          : new StringVector(strings.bytes(), strings.starts(), strings.ends(), null, size);
    }
    if (vector instanceof ConstantVector constant) {
      byte[] bytes = Casts.toText(constant.get(0)).getBytes(UTF_8);
      return new StringVector(
          Arrays.copyOf(bytes, bytes.length + SLACK),
          Gather.repeat(0, size, scratch),
          Gather.repeat(bytes.length, size, scratch),
          null,
          size);
    }
    if (!(vector instanceof LongVector
            || (vector instanceof DoubleVector doubles && areWhole(doubles)))
        || size > LIMIT / LONGEST_INTEGER) {
      return null;
    }
    long[] values = NumberCasts.longs(vector, scratch);
    byte[] bytes = scratch.bytes(size * LONGEST_INTEGER);
    int[] starts = scratch.ints(size);
    int[] ends = scratch.ints(size);
    for (int row = 0; row < size; row++) {
      ends[row] = (row + 1) * LONGEST_INTEGER;
      starts[row] =
          ((FlatVector) vector).isNull(row) ? ends[row] : spell(values[row], bytes, ends[row]);
    }
    return new StringVector(bytes, starts, ends, null, size);
  }

  private static boolean areWhole(DoubleVector doubles) {
    for (int row = 0; row < doubles.size(); row++) {
      double value = doubles.values()[row];
      if (value != Math.rint(value) || Math.abs(value) > (double) NumberValue.EXACT_INTEGER_LIMIT) {
        return false;
      }
    }
    return true;
  }

  /** Writes the digits backward from {@code end}, and gives their start. */
  private static int spell(long value, byte[] bytes, int end) {
    int position = end;
    long rest = value;
    do {
      bytes[--position] = (byte) ('0' + Math.abs(rest % 10));
      rest /= 10;
    } while (rest != 0);
    if (value < 0) {
      bytes[--position] = '-';
    }
    return position;
  }

  /** The bytes in all rows together. */
  public static long length(StringVector strings) {
    long length = 0;
    for (int row = 0; row < strings.size(); row++) {
      length += strings.ends()[row] - strings.starts()[row];
    }
    return length;
  }

  /**
   * Copies a row's bytes to a place, and gives their end. It may write {@link #SLACK} bytes past
   * that.
   */
  static int copy(StringVector strings, int row, byte[] target, int place) {
    byte[] bytes = strings.bytes();
    int start = strings.starts()[row];
    int length = strings.ends()[row] - start;
    if (length <= SLACK && start <= bytes.length - SLACK) {
      SwarBytes.set(target, place, SwarBytes.at(bytes, start));
      SwarBytes.set(target, place + Long.BYTES, SwarBytes.at(bytes, start + Long.BYTES));
    } else {
      System.arraycopy(bytes, start, target, place, length);
    }
    return place + length;
  }

  /** Whether the rows lie in their order, without overlaps or much between them. */
  static boolean isRun(StringVector strings) {
    int[] starts = strings.starts();
    int[] ends = strings.ends();
    int last = strings.size() - 1;
    int signs = 0;
    int gaps = 0;
    for (int row = 0; row < last; row++) {
      int gap = starts[row + 1] - ends[row];
      signs |= gap;
      gaps += gap;
    }
    return signs >= 0 && gaps <= (ends[last] - starts[0]) / 4 * 3;
  }

  /** Whether one quick pass shows that all rows are ASCII. */
  static boolean isSurelyAscii(StringVector strings) {
    return isRun(strings)
        && isAscii(strings.bytes(), strings.starts()[0], strings.ends()[strings.size() - 1]);
  }

  static boolean isAscii(byte[] bytes, int start, int end) {
    long signs = 0;
    int place = start;
    for (; place <= end - Long.BYTES; place += Long.BYTES) {
      signs |= SwarBytes.at(bytes, place);
    }
    for (; place < end; place++) {
      signs |= bytes[place];
    }
    return (signs & SwarBytes.HIGH_BITS) == 0;
  }

  /**
   * Flips the case of the 26 letters from {@code first} on, by words; so there must be {@link
   * #SLACK}.
   */
  static void flipCase(byte[] bytes, int length, char first) {
    long ones = 0x0101010101010101L;
    long fromFirst = ones * (0x80 - first);
    long pastLast = ones * (0x80 - first - 26);
    for (int place = 0; place < length; place += Long.BYTES) {
      long word = SwarBytes.at(bytes, place);
      long low = word & ones * 0x7F;
      SwarBytes.set(
          bytes, place, word ^ ((low + fromFirst) & ~(low + pastLast) & ~word & ones << 7) >>> 2);
    }
  }
}
