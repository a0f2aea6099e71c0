package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/** Sorts numbers into the classes within which one representation serves as a key. */
public final class KeyNumbers {
  private static final long LIMIT = NumberValue.EXACT_INTEGER_LIMIT;

  private KeyNumbers() {}

  /** See {@link KeyEncoding.Kind#HUGE_INTEGER}. */
  static boolean isHuge(long number) {
    return number >= LIMIT || number < -LIMIT;
  }

  private static boolean isHuge(double number) {
    return DoubleValue.isLong(number) && isHuge((long) number);
  }

  /** The doubles as integers, or null if any has a fraction. Arithmetic makes such keys. */
  static long @Nullable [] wholes(DoubleVector doubles, Scratch scratch) {
    double[] values = doubles.values();
    long[] integers = scratch.longs(doubles.size());
    // Adding this puts an integer below 2^51 into the low bits of the mantissa. Unlike a cast, it
    // has no special cases, so the loop is vectorized.
    double bias = 0x1.8p52;
    long biasBits = Double.doubleToRawLongBits(bias);
    long differences = 0;
    for (int row = 0; row < doubles.size(); row++) {
      double biased = values[row] + bias;
      long integer = Double.doubleToRawLongBits(biased) - biasBits;
      integers[row] = integer;
      differences |=
          (Double.doubleToRawLongBits(biased - bias - values[row]) << 1)
              | ((integer + (1L << 51)) >>> 52);
    }
    return differences == 0 ? integers : null;
  }

  /** Whether some of the numbers may be huge; a quick test. */
  public static boolean mayBeHuge(Vector numbers) {
    long excess = 0;
    if (numbers instanceof LongVector(long[] values, long[] _, int size)) {
      for (int row = 0; row < size; row++) {
        excess |= values[row] + LIMIT;
      }
      return excess >>> 54 != 0;
    }
    double[] values = ((DoubleVector) numbers).values();
    long below = Double.doubleToRawLongBits((double) LIMIT) - 1;
    for (int row = 0; row < numbers.size(); row++) {
      excess |= below - (Double.doubleToRawLongBits(values[row]) & Long.MAX_VALUE);
    }
    return excess < 0;
  }

  /** The numbers as a variant of two children: the ordinary ones, and then the huge integers. */
  static VariantVector split(Vector numbers, Scratch scratch) {
    int size = numbers.size();
    byte[] tags = scratch.bytes(size);
    int[] positions = scratch.ints(size);
    int[] ordinary = scratch.ints(size);
    long[] huge = scratch.longs(size);
    int ordinaryCount = 0;
    int hugeCount = 0;
    for (int row = 0; row < size; row++) {
      boolean isHuge;
      if (numbers instanceof LongVector integers) {
        huge[hugeCount] = integers.values()[row];
        isHuge = isHuge(huge[hugeCount]);
      } else {
        double number = ((DoubleVector) numbers).values()[row];
        huge[hugeCount] = (long) number;
        isHuge = isHuge(number);
      }
      ordinary[ordinaryCount] = row;
      tags[row] = (byte) (isHuge ? 1 : 0);
      positions[row] = isHuge ? hugeCount++ : ordinaryCount++;
    }
    Vector[] children = {
      numbers.take(ordinary, ordinaryCount, scratch), new LongVector(huge, null, hugeCount)
    };
    return new VariantVector(children, tags, positions, size);
  }
}
