package dev.quiver.core.vector;

import dev.quiver.core.value.NumberValue;
import java.util.Arrays;

/** Integers until the first double comes, then doubles. */
final class NumberVectorBuilder extends TypedVectorBuilder {
  private long[] longs = new long[0];
  private double[] doubles = new double[0];
  private boolean fractional;
  private boolean holdsInexact;

  NumberVectorBuilder(boolean fractional) {
    this.fractional = fractional;
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    if (vector instanceof LongVector integers) {
      return !fractional || areExact(integers.values(), from, count);
    }
    if (vector instanceof DoubleVector && !fractional) {
      holdsInexact = holdsInexact || !areExact(longs, 0, size);
      return !holdsInexact;
    }
    return vector instanceof DoubleVector;
  }

  private static boolean areExact(long[] values, int from, int count) {
    for (int row = from; row < from + count; row++) {
      if (values[row] > NumberValue.EXACT_INTEGER_LIMIT
          || values[row] < -NumberValue.EXACT_INTEGER_LIMIT) {
        return false;
      }
    }
    return true;
  }

  @Override
  void resize(int rows) {
    if (fractional) {
      doubles = Arrays.copyOf(doubles, rows);
    } else {
      longs = Arrays.copyOf(longs, rows);
    }
  }

  @Override
  void copy(Vector vector, int from, int count) {
    if (vector instanceof DoubleVector source) {
      if (!fractional) {
        fractional = true;
        doubles = new double[longs.length];
        widen(longs, 0, 0, size);
        longs = new long[0];
      }
      System.arraycopy(source.values(), from, doubles, size, count);
    } else if (fractional) {
      widen(((LongVector) vector).values(), from, size, count);
    } else {
      System.arraycopy(((LongVector) vector).values(), from, longs, size, count);
    }
  }

  @Override
  void copyNulls(int count) {
    if (fractional) {
      Arrays.fill(doubles, size, size + count, 0);
    } else {
      Arrays.fill(longs, size, size + count, 0);
    }
  }

  private void widen(long[] source, int from, int to, int count) {
    for (int index = 0; index < count; index++) {
      doubles[to + index] = (double) source[from + index];
    }
  }

  @Override
  boolean isReusableFor(Vector vector) {
    return fractional
        ? vector instanceof DoubleVector
        : vector instanceof LongVector && !holdsInexact;
  }

  @Override
  Vector build() {
    return fractional
        ? new DoubleVector(doubles, validity(), size)
        : new LongVector(longs, validity(), size);
  }
}
