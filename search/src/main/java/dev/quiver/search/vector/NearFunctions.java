package dev.quiver.search.vector;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Their values are exact. What is approximate is which documents a vector index offers to a sort.
 */
@SuppressWarnings("UnusedVariable") // The options are for the index.
public final class NearFunctions implements FunctionFamily {
  @AqlFunction(
      name = "APPROX_NEAR_COSINE",
      summary =
          "The cosine of the angle between two vectors. A vector index serves a descending sort by"
              + " it with a LIMIT.",
      example = "APPROX_NEAR_COSINE([1, 0], [2, 0])")
  static double cosine(
      FunctionInvocation call, ArrayValue first, ArrayValue second, Optional<ObjectValue> options) {
    double[] left = call.numbers(first);
    double[] right = alike(call, left, second);
    double lengths = Math.sqrt(dot(left, left)) * Math.sqrt(dot(right, right));
    return lengths == 0 ? 0 : Math.clamp(dot(left, right) / lengths, -1.0, 1.0);
  }

  @AqlFunction(
      name = "APPROX_NEAR_INNER_PRODUCT",
      summary =
          "The dot product of two vectors. A vector index serves a descending sort by it with a"
              + " LIMIT.",
      example = "APPROX_NEAR_INNER_PRODUCT([1, 2], [3, 4])")
  static double innerProduct(
      FunctionInvocation call, ArrayValue first, ArrayValue second, Optional<ObjectValue> options) {
    double[] left = call.numbers(first);
    return dot(left, alike(call, left, second));
  }

  @AqlFunction(
      name = "APPROX_NEAR_L2",
      summary =
          "The Euclidean distance between two vectors. A vector index serves an ascending sort by"
              + " it with a LIMIT.",
      example = "APPROX_NEAR_L2([0, 0], [3, 4])")
  static double distance(
      FunctionInvocation call, ArrayValue first, ArrayValue second, Optional<ObjectValue> options) {
    double[] gaps = call.numbers(first);
    double[] right = alike(call, gaps, second);
    Arrays.setAll(gaps, index -> gaps[index] - right[index]);
    return Math.sqrt(dot(gaps, gaps));
  }

  private static double[] alike(FunctionInvocation call, double[] first, ArrayValue second) {
    if (first.length != second.size()) {
      throw call.reject("the vectors differ in length");
    }
    return call.numbers(second);
  }

  private static double dot(double[] left, double[] right) {
    return IntStream.range(0, left.length).mapToDouble(index -> left[index] * right[index]).sum();
  }
}
