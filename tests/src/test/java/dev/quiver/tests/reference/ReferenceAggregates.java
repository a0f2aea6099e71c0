package dev.quiver.tests.reference;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.functions.FunctionCatalog;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The functions of AGGREGATE, each over the whole list of a group's values. */
final class ReferenceAggregates {
  private ReferenceAggregates() {}

  static Value of(String name, List<Value> values, List<Value> parameters, World world) {
    List<Value> present =
        world.inAnyOrder(values).stream().filter(value -> !value.isNull()).toList();
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "COUNT", "LENGTH" -> Value.of(values.size());
      case "MIN" -> present.stream().min(ValueOrder::compare).orElse(Value.NULL);
      case "MAX" -> present.stream().max(ValueOrder::compare).orElse(Value.NULL);
      case "SUM" -> values.isEmpty() ? Value.NULL : numeric(present, ReferenceAggregates::sum);
      case "AVG", "AVERAGE" -> numeric(present, numbers -> sum(numbers) / numbers.length);
      case "VARIANCE", "VARIANCE_POPULATION" -> numeric(present, numbers -> variance(numbers, 0));
      case "VARIANCE_SAMPLE" -> numeric(present, numbers -> variance(numbers, 1));
      case "STDDEV", "STDDEV_POPULATION" ->
          numeric(present, numbers -> Math.sqrt(variance(numbers, 0)));
      case "STDDEV_SAMPLE" -> numeric(present, numbers -> Math.sqrt(variance(numbers, 1)));
      case "UNIQUE" -> new ArrayValue(distinct(world.inAnyOrder(values)));
      case "SORTED_UNIQUE" ->
          new ArrayValue(
              distinct(world.inAnyOrder(values)).stream().sorted(ValueOrder::compare).toList());
      case "COUNT_DISTINCT", "COUNT_UNIQUE" -> Value.of(distinct(values).size());
      case "BIT_AND" -> bitwise(present, (left, right) -> left & right);
      case "BIT_OR" -> bitwise(present, (left, right) -> left | right);
      case "BIT_XOR" -> bitwise(present, (left, right) -> left ^ right);
      case "MEDIAN", "PERCENTILE" ->
          present.stream().allMatch(NumberValue.class::isInstance)
              ? FunctionCatalog.builtIn(name.toUpperCase(Locale.ROOT))
                  .call(
                      world,
                      Stream.concat(Stream.of(new ArrayValue(present)), parameters.stream())
                          .toArray(Value[]::new))
              : Value.NULL;
      case "PUSH" -> new ArrayValue(values);
      default ->
          throw new AqlException(ErrorCode.INVALID_AGGREGATE_EXPRESSION, name + " is no aggregate");
    };
  }

  /** The first of each set of equal values. It uses no hash, which is the engine's way. */
  static List<Value> distinct(List<Value> values) {
    Set<Value> seen = new TreeSet<>(ValueOrder::compare);
    return values.stream().filter(seen::add).toList();
  }

  /** A result that is not a number, such as the mean of nothing, becomes null. */
  private static Value numeric(List<Value> values, ToDoubleFunction<double[]> function) {
    return values.stream().allMatch(NumberValue.class::isInstance)
        ? Value.of(function.applyAsDouble(values.stream().mapToDouble(Casts::toDouble).toArray()))
        : Value.NULL;
  }

  private static double sum(double[] numbers) {
    return DoubleStream.of(numbers).reduce(0, Double::sum);
  }

  private static double variance(double[] numbers, int lostFreedom) {
    double mean = sum(numbers) / numbers.length;
    double squares =
        DoubleStream.of(numbers).map(number -> (number - mean) * (number - mean)).sum();
    return numbers.length > lostFreedom ? squares / (numbers.length - lostFreedom) : Double.NaN;
  }

  private static Value bitwise(List<Value> values, LongBinaryOperator operator) {
    boolean valid =
        values.stream()
            .allMatch(
                value ->
                    value instanceof NumberValue number
                        && number.asDouble() >= 0
                        && number.asLong() >>> 32 == 0);
    return valid && !values.isEmpty()
        ? Value.of(values.stream().mapToLong(Casts::toLong).reduce(operator).orElseThrow())
        : Value.NULL;
  }
}
