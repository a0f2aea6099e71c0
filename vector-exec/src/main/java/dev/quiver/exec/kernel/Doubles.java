package dev.quiver.exec.kernel;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;

/** The way into arithmetic on arrays of doubles, and the way back to a vector. */
public final class Doubles {
  private Doubles() {}

  public static void widen(long[] integers, int size, double[] values) {
    for (int row = 0; row < size; row++) {
      values[row] = (double) integers[row];
    }
  }

  /** The numbers as a vector, in which those that are not finite are null. The array is changed. */
  public static DoubleVector finite(double[] values, int size, Scratch scratch) {
    if (ScalarLoops.areFinite(values, 0, size)) {
      return new DoubleVector(values, null, size);
    }
    long[] validity = scratch.bitmap(size);
    for (int row = 0; row < size; row++) {
      if (Double.isFinite(values[row])) {
        Bits.set(validity, row);
      } else {
        values[row] = 0;
      }
    }
    return new DoubleVector(values, validity, size);
  }
}
