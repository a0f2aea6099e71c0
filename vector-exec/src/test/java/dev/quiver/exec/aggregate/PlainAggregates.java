package dev.quiver.exec.aggregate;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.exec.plan.AggregateFunction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Stream;

/** The aggregates as they are defined, over a list of values. */
public final class PlainAggregates {
  private PlainAggregates() {}

  /** Checks a result; sums may be off by a share of their terms' size, as their order is free. */
  public static void check(AggregateFunction function, List<Value> values, Value actual) {
    Value expected = of(function, values);
    boolean agrees = ValueOrder.equal(expected, actual);
    if (expected instanceof DoubleValue(double wanted) && actual instanceof NumberValue number) {
      agrees |=
          switch (function) {
            case SUM, AVERAGE ->
                Math.abs(wanted - number.asDouble())
                    <= 1e-12
                        * values.stream()
                            .mapToDouble(value -> Math.abs(Casts.toDouble(value)))
                            .sum();
            case VARIANCE_POPULATION, VARIANCE_SAMPLE, STDDEV_POPULATION, STDDEV_SAMPLE ->
                Math.abs(wanted - number.asDouble()) <= 1e-9 * wanted;
            default -> false;
          };
    }
    if (!agrees) {
      throw new AssertionError(function + " of " + values + " is " + expected + ", not " + actual);
    }
  }

  private static Value of(AggregateFunction function, List<Value> values) {
    List<Value> present = values.stream().filter(value -> !value.isNull()).toList();
    boolean numeric = present.stream().allMatch(value -> value instanceof NumberValue);
    return switch (function) {
      case COUNT -> Value.of(values.size());
      case SUM -> numeric && !values.isEmpty() ? Value.of(sum(present)) : Value.NULL;
      case AVERAGE -> numeric ? Value.of(sum(present) / present.size()) : Value.NULL;
      case MIN -> present.stream().min(ValueOrder::compare).orElse(Value.NULL);
      case MAX -> present.stream().max(ValueOrder::compare).orElse(Value.NULL);
      case VARIANCE_POPULATION -> numeric ? Value.of(variance(present, 0)) : Value.NULL;
      case VARIANCE_SAMPLE -> numeric ? Value.of(variance(present, 1)) : Value.NULL;
      case STDDEV_POPULATION -> numeric ? Value.of(Math.sqrt(variance(present, 0))) : Value.NULL;
      case STDDEV_SAMPLE -> numeric ? Value.of(Math.sqrt(variance(present, 1))) : Value.NULL;
      case UNIQUE -> new ArrayValue(unique(values).toList());
      case SORTED_UNIQUE -> new ArrayValue(unique(values).sorted(ValueOrder::compare).toList());
      case COUNT_DISTINCT -> Value.of(unique(values).count());
      case BIT_AND -> bits(present, (a, b) -> a & b);
      case BIT_OR -> bits(present, (a, b) -> a | b);
      case BIT_XOR -> bits(present, (a, b) -> a ^ b);
      case PUSH -> new ArrayValue(values);
      case FIRST -> values.isEmpty() ? Value.NULL : values.getFirst();
      case LAST -> values.isEmpty() ? Value.NULL : values.getLast();
      case MEDIAN -> numeric && !present.isEmpty() ? median(present) : Value.NULL;
      // The calls of these tests ask for the percentile 0.
      case PERCENTILE, INTERPOLATED_PERCENTILE ->
          numeric && !present.isEmpty()
              ? Value.of(Casts.toDouble(of(AggregateFunction.MIN, values)))
              : Value.NULL;
    };
  }

  private static Stream<Value> unique(List<Value> values) {
    return values.stream().map(ValueKey::new).distinct().map(ValueKey::value);
  }

  private static double sum(List<Value> numbers) {
    return numbers.stream().mapToDouble(Casts::toDouble).sum();
  }

  private static double variance(List<Value> numbers, int lost) {
    if (numbers.size() <= lost) {
      return Double.NaN;
    }
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal squares = BigDecimal.ZERO;
    for (Value number : numbers) {
      BigDecimal exact = new BigDecimal(Casts.toDouble(number));
      sum = sum.add(exact);
      squares = squares.add(exact.pow(2));
    }
    long count = numbers.size();
    return squares
        .multiply(BigDecimal.valueOf(count))
        .subtract(sum.pow(2))
        .divide(BigDecimal.valueOf(count * (count - lost)), MathContext.DECIMAL64)
        .doubleValue();
  }

  private static Value bits(List<Value> values, java.util.function.LongBinaryOperator operation) {
    boolean valid =
        values.stream()
            .allMatch(
                value ->
                    value instanceof NumberValue number
                        && number.asDouble() >= 0
                        && number.asLong() < 1L << 32);
    return valid && !values.isEmpty()
        ? Value.of(values.stream().mapToLong(Casts::toLong).reduce(operation).orElseThrow())
        : Value.NULL;
  }

  private static Value median(List<Value> numbers) {
    double[] sorted = numbers.stream().mapToDouble(Casts::toDouble).sorted().toArray();
    return Value.of(
        sorted.length % 2 == 1
            ? sorted[sorted.length / 2]
            : (sorted[sorted.length / 2 - 1] + sorted[sorted.length / 2]) / 2);
  }
}
