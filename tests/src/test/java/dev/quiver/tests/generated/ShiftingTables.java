package dev.quiver.tests.generated;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes a table {@code t} whose columns are regular for a stretch of rows, and then change their
 * width, type or dictionary, and a small table {@code few} with some of its rows. The values lie at
 * the edges of their encodings. Besides {@code id} there are {@code a} and {@code b}, mostly
 * numbers; {@code s} and {@code u}, mostly strings; and {@code q}, which adds up exactly.
 */
final class ShiftingTables {
  private static final List<String> WORDS =
      Stream.concat(
              MessyDocuments.WORDS.stream(),
              Stream.of(
                  "e\u0301", "e", "a\u0000", "a\u200b", "aB", "Ab", "ss", "\uffff", "2020-02-29"))
          .toList();

  private final Dice dice;

  ShiftingTables(Dice dice) {
    this.dice = dice;
  }

  Dataset dataset(int size) {
    Map<String, List<Value>> columns = new LinkedHashMap<>();
    columns.put("id", IntStream.range(0, size).<Value>mapToObj(Value::of).toList());
    columns.put("a", column(size, this::numbers, this::strings));
    columns.put("b", column(size, this::numbers, this::numbers));
    columns.put("s", column(size, this::strings, this::numbers));
    columns.put("u", column(size, this::strings, this::strings));
    columns.put("q", column(size, this::summands, this::summands));
    List<Value> rows = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      Map<String, Value> document = new LinkedHashMap<>();
      document.put("_key", Value.of("k" + row));
      for (Map.Entry<String, List<Value>> column : columns.entrySet()) {
        Value value = column.getValue().get(row);
        if (!value.isNull() || dice.percent(50)) {
          document.put(column.getKey(), value);
        }
      }
      rows.add(ObjectValue.of(document));
    }
    return Dataset.of(
        List.of(
            new Dataset.Collection("t", false, rows),
            new Dataset.Collection(
                "few",
                false,
                dice.some(1, 4, () -> dice.pick(rows)).stream().distinct().toList())));
  }

  /** A value that a column of numbers, or of strings, may well hold. */
  Value sample(boolean number) {
    return (number ? numbers() : strings()).apply(dice.below(300));
  }

  private List<Value> column(
      int size, Supplier<IntFunction<Value>> usual, Supplier<IntFunction<Value>> rare) {
    List<Value> values = new ArrayList<>();
    int longest = dice.oneOf(size / 4, size, 4 * size);
    while (values.size() < size) {
      IntFunction<Value> regular = (dice.percent(90) ? usual : rare).get();
      IntFunction<Value> stray = dice.percent(50) ? _ -> Value.NULL : rare.get();
      int strays = dice.oneOf(0, 0, 0, 0, 1, 10, 90);
      for (int end = Math.min(size, values.size() + 1 + dice.below(longest));
          values.size() < end; ) {
        values.add((dice.percent(strays) ? stray : regular).apply(values.size()));
      }
    }
    return values;
  }

  private IntFunction<Value> numbers() {
    long centre =
        dice.oneOf(0L, 0L, 0L, 255L, 1L << 31, 1L << 52, 1L << 53, Long.MAX_VALUE - 2)
            * dice.oneOf(1, 1, -1);
    long step = dice.oneOf(1L, 1L, 64L, 1L << 14, 1L << 29, 1L << 30, 1L << 62);
    double power = dice.oneOf(1.0, 10.0, 100.0, 1e7);
    int many = dice.oneOf(3, 300, 1 << 20);
    return switch (dice.below(10)) {
      case 0 -> _ -> Value.of(centre);
      case 1 -> row -> Value.of(centre + row);
      case 2 -> row -> Value.of(centre - row / 3);
      case 3 -> _ -> Value.of(dice.below(many));
      case 4 -> _ -> Value.of((centre + dice.below(9) - 4) / power);
      case 5 -> _ -> Value.of(Math.sqrt(dice.below(many)));
      case 6 ->
          _ ->
              Json.parse(
                  dice.oneOf(
                      "-0.0",
                      "0",
                      "0.0",
                      "5e-324",
                      "1.7976931348623157e308",
                      "-1.7976931348623157e308",
                      "9223372036854775808.0",
                      "-9223372036854775808.0"));
      default -> _ -> Value.of(centre + (dice.below(5) - 2) * step);
    };
  }

  private IntFunction<Value> summands() {
    long step = dice.oneOf(1, 63, 64, 1 << 14, 1 << 20);
    return dice.percent(60)
        ? _ -> Value.of((dice.below(5) - 1) * step)
        : _ -> Value.of((dice.below(4000) - 1000) / 4.0);
  }

  private IntFunction<Value> strings() {
    List<String> words = dice.some(1, 12, () -> dice.pick(WORDS));
    int many = dice.oneOf(3, 300, 1 << 20);
    return switch (dice.below(6)) {
      case 5 -> new Moments(dice).stretch();
      case 0 -> row -> Value.of(words.getFirst() + row / 2);
      case 1 -> _ -> Value.of(dice.pick(words) + dice.below(many));
      case 2 -> _ -> Value.of(dice.pick(words) + dice.pick(words));
      default -> _ -> Value.of(dice.pick(words));
    };
  }
}
