package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Doubles;
import java.util.Arrays;

/** AQL's casts to numbers, over vectors that have been read. */
public final class NumberCasts {
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private NumberCasts() {}

  /** Each row as {@link Casts#toDouble} has it. The array must not be changed. */
  static double[] doubles(Vector vector, Scratch scratch) {
    if (vector instanceof DoubleVector doubles) {
      return doubles.values();
    }
    int size = vector.size();
    if (vector instanceof DictionaryVector) {
      return doubles(Vectors.flatten(vector, scratch), scratch);
    }
    double[] values = scratch.doubles(size);
    switch (vector) {
      case LongVector integers -> Doubles.widen(integers.values(), size, values);
      case ConstantVector constant -> Arrays.fill(values, 0, size, Casts.toDouble(constant.get(0)));
      case ReferenceVector _, StructVector _ -> Arrays.fill(values, 0, size, 0);
      case BooleanVector booleans -> {
        for (int row = 0; row < size; row++) {
          values[row] = (double) ((booleans.bits()[row >>> 6] >>> row) & 1);
        }
      }
      case StringVector strings -> {
        for (int row = 0; row < size; row++) {
          values[row] = parse(strings, row);
        }
      }
      case VariantVector variant -> {
        for (VariantSplit.Piece piece : VariantSplit.overlaid(variant, scratch)) {
          place(doubles(piece.values(), scratch), piece, size, values);
        }
      }
      default -> {
        for (int row = 0; row < size; row++) {
          values[row] = Casts.toDouble(vector.get(row));
        }
      }
    }
    return values;
  }

  /** Writes a piece's numbers to their rows among {@code size}. */
  static void place(double[] numbers, VariantSplit.Piece piece, int size, double[] values) {
    int count = piece.count();
    if (count == size) {
      System.arraycopy(numbers, 0, values, 0, size);
      return;
    }
    int[] rows = piece.rows();
    for (int index = 0; index < count; index++) {
      values[rows[index]] = numbers[index];
    }
  }

  /**
   * Up to 15 digits and their power of ten are both exact, so one division rounds as parsing does.
   */
  private static double parse(StringVector strings, int row) {
    byte[] bytes = strings.bytes();
    int start = strings.starts()[row];
    int end = strings.ends()[row];
    if (start == end || bytes[start] > '9') {
      return 0;
    }
    boolean negative = bytes[start] == '-';
    long digits = 0;
    int point = -1;
    boolean plain = end - start < POWERS.length;
    for (int index = negative ? start + 1 : start; plain && index < end; index++) {
      if (bytes[index] == '.' && point < 0) {
        point = index;
      } else {
        plain = bytes[index] >= '0' && bytes[index] <= '9';
        digits = 10 * digits + bytes[index] - '0';
      }
    }
    if (!plain) {
      return Casts.toDouble(strings.get(row));
    }
    return (double) (negative ? -digits : digits) / POWERS[point < 0 ? 0 : end - point - 1];
  }

  /** Each row as {@link Casts#toLong} has it. The array must not be changed. */
  public static long[] longs(Vector vector, Scratch scratch) {
    if (vector instanceof LongVector integers) {
      return integers.values();
    }
    int size = vector.size();
    long[] values = scratch.longs(size);
    if (vector instanceof ConstantVector constant) {
      Arrays.fill(values, 0, size, Casts.toLong(constant.get(0)));
    } else if (vector instanceof DoubleVector doubles) {
      for (int row = 0; row < size; row++) {
        values[row] = (long) doubles.values()[row];
      }
    } else {
      for (int row = 0; row < size; row++) {
        values[row] = Casts.toLong(vector.get(row));
      }
    }
    return values;
  }

  /**
   * How many bits the largest magnitude needs at most, if all rows are integers or null; else 64.
   */
  static int integerBits(Vector vector) {
    long spread = 0;
    if (vector instanceof LongVector integers) {
      long[] values = integers.values();
      for (int row = 0; row < integers.size(); row++) {
        // One less than the magnitude of a negative number, which the JIT vectorizes where it does
        // not the magnitude.
        spread |= values[row] ^ (values[row] >> 63);
      }
      spread = spread == Long.MAX_VALUE ? -1 : spread + 1;
    } else if (vector instanceof ConstantVector constant
        && constant.get(0) instanceof LongValue(long value)) {
      spread = Math.abs(value);
    } else {
      return Long.SIZE;
    }
    return Long.SIZE - Long.numberOfLeadingZeros(spread);
  }

  /** Whether the vector is flat and doubles hold its numbers exactly. */
  static boolean areDoubles(Vector vector) {
    return vector instanceof DoubleVector
        || (vector instanceof LongVector && integerBits(vector) <= 53);
  }
}
