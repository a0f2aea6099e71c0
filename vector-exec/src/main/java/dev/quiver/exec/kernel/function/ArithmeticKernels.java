package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.ScalarLoops;
import dev.quiver.functions.ScalarOperator;
import org.jspecify.annotations.Nullable;

/**
 * The kernels of the arithmetic operators. Integers stay integers where doubles would give the very
 * same.
 */
record ArithmeticKernels(ScalarOperator operator) implements Kernel {
  private static final int EXACT_BITS = 53;

  @Override
  public Vector apply(KernelArguments call) {
    Vector integers = operator == ScalarOperator.DIVIDE ? null : integers(call);
    if (integers != null) {
      return integers;
    }
    int size = call.size();
    double[] left = call.doubles(0);
    double[] right = call.doubles(1);
    double[] results = call.scratch().doubles(size);
    ScalarLoops loops = LoopDispatch.forSize(size);
    boolean finite =
        switch (operator) {
          case ADD -> loops.add(left, right, 0, size, results);
          case SUBTRACT -> loops.subtract(left, right, 0, size, results);
          case MULTIPLY -> loops.multiply(left, right, 0, size, results);
          case DIVIDE -> loops.divide(left, right, 0, size, results);
          default -> remainders(left, right, size, results);
        };
    if (finite) {
      return new DoubleVector(results, null, size);
    }
    for (int row = 0; operator.canWarnOrFail() && row < size; row++) {
      if (right[row] == 0) {
        call.defer(row);
      }
    }
    return Doubles.finite(results, size, call.scratch());
  }

  private static boolean remainders(double[] left, double[] right, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      int dividend = (int) left[row];
      int divisor = (int) right[row];
      results[row] =
          dividend == left[row] && divisor == right[row] && divisor != 0
              ? dividend % divisor
              : left[row] % right[row];
    }
    return ScalarLoops.areFinite(results, 0, size);
  }

  private @Nullable Vector integers(KernelArguments call) {
    if (call.argument(0) instanceof DoubleVector || call.argument(1) instanceof DoubleVector) {
      return null;
    }
    int leftBits = NumberCasts.integerBits(call.argument(0));
    int rightBits = NumberCasts.integerBits(call.argument(1));
    if ((operator == ScalarOperator.MULTIPLY
            ? leftBits + rightBits
            : Math.max(leftBits, rightBits) + 1)
        > EXACT_BITS) {
      return null;
    }
    int size = call.size();
    long[] left = NumberCasts.longs(call.argument(0), call.scratch());
    long[] right = NumberCasts.longs(call.argument(1), call.scratch());
    long[] results = call.scratch().longs(size);
    switch (operator) {
      case ADD -> add(left, right, size, results);
      case SUBTRACT -> subtract(left, right, size, results);
      case MULTIPLY -> multiply(left, right, size, results);
      default -> remainders(call, left, right, Math.max(leftBits, rightBits), results);
    }
    return new LongVector(results, null, size);
  }

  private static void remainders(
      KernelArguments call, long[] left, long[] right, int bits, long[] results) {
    int size = call.size();
    if (bits <= EXACT_BITS - 3 && call.constant(1) != null && right[0] != 0) {
      remainders(left, size, Math.abs((double) right[0]), results);
      return;
    }
    for (int row = 0; row < size; row++) {
      if (right[row] == 0) {
        call.defer(row);
      } else {
        results[row] = left[row] % right[row];
      }
    }
  }

  /**
   * The JIT vectorizes the division of doubles, whose quotient cannot round up to a whole number at
   * these magnitudes.
   */
  private static void remainders(long[] dividends, int size, double divisor, long[] results) {
    for (int row = 0; row < size; row++) {
      double dividend = (double) dividends[row];
      results[row] = (long) (dividend - (double) (long) (dividend / divisor) * divisor);
    }
  }

  // The JIT vectorizes these by itself, given a method each.
  private static void add(long[] left, long[] right, int size, long[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = left[row] + right[row];
    }
  }

  private static void subtract(long[] left, long[] right, int size, long[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = left[row] - right[row];
    }
  }

  private static void multiply(long[] left, long[] right, int size, long[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = left[row] * right[row];
    }
  }

  static @Nullable Vector negate(KernelArguments call) {
    int size = call.size();
    if (call.argument(0) instanceof LongVector integers) {
      long[] results = call.scratch().longs(size);
      for (int row = 0; row < size; row++) {
        results[row] = -integers.values()[row];
      }
      return NumberCasts.integerBits(integers) < Long.SIZE
          ? new LongVector(results, null, size)
          : null;
    }
    if (!(call.argument(0) instanceof FlatVector)) {
      return null;
    }
    double[] values = call.doubles(0);
    double[] results = call.scratch().doubles(size);
    for (int row = 0; row < size; row++) {
      results[row] = -values[row];
    }
    return new DoubleVector(results, null, size);
  }
}
