package dev.quiver.functions.number;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.TypedKernel;
import java.util.Arrays;
import java.util.Optional;

/** Summaries of an array. All of them skip nulls. */
final class StatisticsFunctions implements FunctionFamily {
  private StatisticsFunctions() {}

  @AqlFunction(
      name = "SUM",
      kernel = TypedKernel.SUM,
      summary = "The sum of the numbers, skipping nulls; null if there is anything else.",
      example = "SUM([1, null, 2.5])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value sum(ArrayValue numbers) {
    return fold(numbers, 0, false);
  }

  @AqlFunction(
      name = "PRODUCT",
      kernel = TypedKernel.PRODUCT,
      summary = "The product of the numbers, skipping nulls; null if there is anything else.",
      example = "PRODUCT([2, null, 3])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value product(ArrayValue numbers) {
    return fold(numbers, 1, true);
  }

  @AqlFunction(
      name = "AVERAGE",
      kernel = TypedKernel.AVERAGE,
      aliases = "AVG",
      summary = "The mean of the numbers, skipping nulls.",
      example = "AVERAGE([1, null, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double average(FunctionInvocation call, ArrayValue numbers) {
    double[] present = present(call, numbers, ErrorCode.ARRAY_EXPECTED);
    double sum = 0;
    for (double number : present) {
      sum += number;
    }
    return sum / present.length;
  }

  @AqlFunction(
      name = "MIN",
      kernel = TypedKernel.MIN,
      summary = "The least element of any type, skipping nulls.",
      example = "MIN([3, null, 'a'])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value min(ArrayValue values) {
    return extreme(values, -1);
  }

  @AqlFunction(
      name = "MAX",
      kernel = TypedKernel.MAX,
      summary = "The greatest element of any type.",
      example = "MAX([3, null, 'a'])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value max(ArrayValue values) {
    return extreme(values, 1);
  }

  @AqlFunction(
      name = "MEDIAN",
      kernel = TypedKernel.MEDIAN,
      summary = "The middle number, or the mean of the middle two, skipping nulls.",
      example = "MEDIAN([4, 1, 3, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double median(FunctionInvocation call, ArrayValue numbers) {
    double[] sorted = present(call, numbers);
    Arrays.sort(sorted);
    int middle = sorted.length / 2;
    return sorted.length == 0
        ? Double.NaN
        : sorted.length % 2 == 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
  }

  @AqlFunction(
      name = "PERCENTILE",
      kernel = TypedKernel.PERCENTILE,
      summary =
          "The number below which `percent` (0 to 100) of the numbers lie. The method is `'rank'`"
              + " (the default) or `'interpolation'`.",
      example = "PERCENTILE([1, 2, 3, 4], 50, 'interpolation')",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double percentile(
      FunctionInvocation call, ArrayValue numbers, Value percent, Optional<Value> method) {
    double share = call.expect(NumberValue.class, percent).asDouble();
    if (share < 0 || share > 100) {
      throw call.reject("the percentile must be from 0 to 100");
    }
    boolean interpolate =
        switch (call.expect(StringValue.class, method.orElse(Value.of("rank"))).value()) {
          case "rank" -> false;
          case "interpolation" -> true;
          default -> throw call.reject("the method must be 'rank' or 'interpolation'");
        };
    double[] sorted = present(call, numbers);
    int count = sorted.length;
    if (count == 0) {
      return Double.NaN;
    }
    Arrays.sort(sorted);
    double rank = Percentiles.rank(share, count, interpolate);
    int below = (int) rank;
    return rank == below
        ? sorted[below - 1]
        : sorted[below - 1] + (rank - below) * (sorted[below] - sorted[below - 1]);
  }

  @AqlFunction(
      name = "VARIANCE_POPULATION",
      kernel = TypedKernel.VARIANCE_POPULATION,
      aliases = "VARIANCE",
      summary = "The population variance, skipping nulls.",
      example = "VARIANCE_POPULATION([1, 3])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double populationVariance(FunctionInvocation call, ArrayValue numbers) {
    return variance(present(call, numbers), 0);
  }

  @AqlFunction(
      name = "VARIANCE_SAMPLE",
      kernel = TypedKernel.VARIANCE_SAMPLE,
      summary = "The sample variance, skipping nulls; null for fewer than two numbers.",
      example = "VARIANCE_SAMPLE([1, 3])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double sampleVariance(FunctionInvocation call, ArrayValue numbers) {
    return variance(present(call, numbers), 1);
  }

  @AqlFunction(
      name = "STDDEV_POPULATION",
      kernel = TypedKernel.STDDEV_POPULATION,
      aliases = "STDDEV",
      summary = "The population standard deviation, skipping nulls.",
      example = "STDDEV_POPULATION([1, 3])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double populationDeviation(FunctionInvocation call, ArrayValue numbers) {
    return Math.sqrt(populationVariance(call, numbers));
  }

  @AqlFunction(
      name = "STDDEV_SAMPLE",
      kernel = TypedKernel.STDDEV_SAMPLE,
      summary = "The sample standard deviation, skipping nulls; null for fewer than two numbers.",
      example = "STDDEV_SAMPLE([1, 3, 5])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double sampleDeviation(FunctionInvocation call, ArrayValue numbers) {
    return Math.sqrt(sampleVariance(call, numbers));
  }

  /** Welford's method, which loses no digits to a large mean. */
  private static double variance(double[] numbers, int lostDegrees) {
    double mean = 0;
    double squares = 0;
    for (int index = 0; index < numbers.length; index++) {
      double deviation = numbers[index] - mean;
      mean += deviation / (index + 1);
      squares += deviation * (numbers[index] - mean);
    }
    return numbers.length > lostDegrees ? squares / (numbers.length - lostDegrees) : Double.NaN;
  }

  private static Value fold(ArrayValue numbers, double start, boolean multiply) {
    double result = start;
    for (Value element : numbers.elements()) {
      if (element instanceof NumberValue number) {
        result = multiply ? result * number.asDouble() : result + number.asDouble();
      } else if (!element.isNull()) {
        return Value.NULL;
      }
    }
    return Value.of(result);
  }

  private static Value extreme(ArrayValue values, int direction) {
    Value best = Value.NULL;
    for (Value value : values.elements()) {
      if (!value.isNull()
          && (best.isNull() || Integer.signum(ValueOrder.compare(value, best)) == direction)) {
        best = value;
      }
    }
    return best;
  }

  private static double[] present(FunctionInvocation call, ArrayValue array) {
    return present(call, array, ErrorCode.INVALID_ARITHMETIC_VALUE);
  }

  private static double[] present(FunctionInvocation call, ArrayValue array, ErrorCode notNumber) {
    double[] numbers = new double[array.size()];
    int count = 0;
    for (Value element : array.elements()) {
      if (!element.isNull()) {
        numbers[count++] = call.expect(NumberValue.class, element, notNumber).asDouble();
      }
    }
    return count == numbers.length ? numbers : Arrays.copyOf(numbers, count);
  }
}
