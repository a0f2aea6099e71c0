package dev.quiver.functions.number;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * Exact distances between vectors. Either argument may be an array of vectors, for an array of
 * results.
 */
final class VectorFunctions implements FunctionFamily {
  private VectorFunctions() {}

  @AqlFunction(
      name = "COSINE_SIMILARITY",
      kernel = TypedKernel.COSINE_SIMILARITY,
      summary =
          "The cosine of the angle between two vectors. If one argument is an array of vectors, an"
              + " array of results.",
      example = "COSINE_SIMILARITY([[1, 0], [0, 1]], [2, 0])")
  static Value cosineSimilarity(FunctionInvocation call, ArrayValue x, ArrayValue y) {
    return measure(
        call,
        x,
        y,
        (left, right) -> {
          double lengths = Math.sqrt(dot(left, left)) * Math.sqrt(dot(right, right));
          if (lengths == 0) {
            throw call.reject(
                ErrorCode.INVALID_ARITHMETIC_VALUE, "a vector of zeros has no direction");
          }
          return Math.clamp(dot(left, right) / lengths, -1.0, 1.0);
        });
  }

  @AqlFunction(
      name = "L1_DISTANCE",
      kernel = TypedKernel.L1_DISTANCE,
      summary = "The Manhattan distance, with arguments as for COSINE_SIMILARITY.",
      example = "L1_DISTANCE([0, 0], [3, 4])")
  static Value manhattanDistance(FunctionInvocation call, ArrayValue x, ArrayValue y) {
    return measure(
        call,
        x,
        y,
        (left, right) -> {
          double sum = 0;
          for (int index = 0; index < left.length; index++) {
            sum += Math.abs(left[index] - right[index]);
          }
          return sum;
        });
  }

  @AqlFunction(
      name = "L2_DISTANCE",
      kernel = TypedKernel.L2_DISTANCE,
      summary = "The Euclidean distance, with arguments as for COSINE_SIMILARITY.",
      example = "L2_DISTANCE([0, 0], [3, 4])")
  static Value euclideanDistance(FunctionInvocation call, ArrayValue x, ArrayValue y) {
    return measure(
        call,
        x,
        y,
        (left, right) -> {
          double sum = 0;
          for (int index = 0; index < left.length; index++) {
            sum += (left[index] - right[index]) * (left[index] - right[index]);
          }
          return Math.sqrt(sum);
        });
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int index = 0; index < left.length; index++) {
      sum += left[index] * right[index];
    }
    return sum;
  }

  private static Value measure(
      FunctionInvocation call,
      ArrayValue x,
      ArrayValue y,
      ToDoubleBiFunction<double[], double[]> metric) {
    if (x.size() == 0 || y.size() == 0) {
      throw call.reject("a vector must not be empty");
    }
    ArrayValue many = x.get(0) instanceof ArrayValue ? x : y;
    boolean nested = many.get(0) instanceof ArrayValue;
    double[] one = call.numbers(many == x ? y : x);
    List<Value> results = new ArrayList<>();
    for (Value row : nested ? many.elements() : List.<Value>of(many)) {
      double[] other = call.numbers(call.expect(ArrayValue.class, row));
      if (other.length != one.length) {
        throw call.reject("the vectors differ in length");
      }
      Value result = Value.of(metric.applyAsDouble(other, one));
      if (result.isNull()) {
        return result;
      }
      results.add(result);
    }
    return nested ? new ArrayValue(results) : results.getFirst();
  }
}
