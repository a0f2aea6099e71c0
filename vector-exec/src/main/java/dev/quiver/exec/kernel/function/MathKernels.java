package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.exec.kernel.Doubles;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The kernels of the numeric functions. */
final class MathKernels {
  /**
   * The cheapest functions have loops of their own, which the JIT vectorizes; the rest cost more
   * than a call for each row.
   */
  interface Loop {
    void run(double[] values, int size, double[] results);
  }

  private MathKernels() {}

  static double[] run(KernelArguments call, Loop loop) {
    double[] results = call.scratch().doubles(call.size());
    loop.run(call.doubles(0), call.size(), results);
    return results;
  }

  static Kernel unary(DoubleUnaryOperator function) {
    Loop loop =
        (values, size, results) -> {
          for (int row = 0; row < size; row++) {
            results[row] = function.applyAsDouble(values[row]);
          }
        };
    return call -> Doubles.finite(run(call, loop), call.size(), call.scratch());
  }

  static Kernel binary(DoubleBinaryOperator function) {
    return call -> {
      double[] left = call.doubles(0);
      double[] right = call.doubles(1);
      double[] results = call.scratch().doubles(call.size());
      for (int row = 0; row < call.size(); row++) {
        results[row] = function.applyAsDouble(left[row], right[row]);
      }
      return Doubles.finite(results, call.size(), call.scratch());
    };
  }

  /** Whole numbers are often keys, and integers group and join faster than doubles. */
  static Kernel rounding(Loop loop) {
    return call -> {
      DoubleVector rounded = new DoubleVector(run(call, loop), null, call.size());
      LongVector integers =
          new LongVector(NumberCasts.longs(rounded, call.scratch()), null, call.size());
      return NumberCasts.areDoubles(integers) ? integers : rounded;
    };
  }

  static void abs(double[] values, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = Math.abs(values[row]);
    }
  }

  static void sqrt(double[] values, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = Math.sqrt(values[row]);
    }
  }

  static void ceil(double[] values, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = Math.ceil(values[row]);
    }
  }

  static void floor(double[] values, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = Math.floor(values[row]);
    }
  }

  static void round(double[] values, int size, double[] results) {
    for (int row = 0; row < size; row++) {
      results[row] = Math.floor(values[row] + 0.5);
    }
  }
}
