package dev.quiver.tests.generated;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes the collections {@code a}, {@code b} and {@code c}, from large to small. Their documents
 * follow one loose schema, from which each attribute strays to a degree of its own; only {@code id}
 * never does.
 */
public final class MessyDocuments {
  static final List<String> WORDS =
      List.of(
          "",
          "a",
          "A",
          "ab",
          "b",
          "B",
          "1",
          "2.5",
          "é",
          "f",
          "ß",
          "a b",
          "_x",
          "😀",
          "longer than sixteen bytes");
  private static final List<String> STRAYS =
      List.of(
          "null",
          "true",
          "false",
          "0",
          "1",
          "2.0",
          "-1.5",
          "\"\"",
          "\"1\"",
          "\"a\"",
          "[]",
          "[1]",
          "[[2, 3], \"a\"]",
          "{}",
          "{\"x\": 1}",
          "{\"k\": 2, \"v\": \"1\"}");

  private final Dice dice;
  private final Map<String, Integer> messiness = new HashMap<>();
  private final int spread;
  private final Moments moments;

  private MessyDocuments(Dice dice) {
    this.dice = dice;
    spread = dice.oneOf(1, 1, 1, 1000, 100_000);
    moments = new Moments(dice);
  }

  /** The size of {@code a} should lie around the boundaries of batches and row groups. */
  public static Dataset dataset(Dice dice, int size) {
    return Dataset.of(
        List.of(
            collection(dice, "a", size),
            collection(dice, "b", dice.oneOf(1, 7, 8, 9, 17)),
            collection(dice, "c", dice.oneOf(0, 2, 3, 4, 5, 5))));
  }

  private static Dataset.Collection collection(Dice dice, String name, int size) {
    MessyDocuments maker = new MessyDocuments(dice);
    return new Dataset.Collection(
        name, false, IntStream.range(0, size).mapToObj(maker::document).toList());
  }

  private Value document(int id) {
    Map<String, Value> document = new LinkedHashMap<>();
    document.put("_key", Value.of("k" + id));
    document.put("id", Value.of(id));
    put(document, "k", Value.of(dice.below(5)));
    put(document, "j", Value.of((dice.below(12) - 2L) * spread));
    // Rising, so that row groups can be skipped.
    put(document, "r", Value.of(id / 3 + dice.below(2)));
    // Quarters add up exactly in any order.
    put(document, "n", Value.of((dice.below(80) - 20) / 4.0));
    put(
        document,
        "big",
        Value.of(
            dice.oneOf(1L << 53, -(1L << 53), Long.MAX_VALUE - 2, Long.MIN_VALUE, 1L << 31)
                + dice.below(3)));
    put(document, "s", word());
    put(document, "t", Value.of(dice.pick(WORDS) + dice.pick(WORDS) + dice.below(50)));
    put(document, "ref", Value.of("k" + dice.below(10)));
    put(document, "at", moments.next());
    put(document, "f", Value.of(dice.percent(50)));
    put(document, "m", stray());
    Map<String, Value> nested = new LinkedHashMap<>();
    put(nested, "x", Value.of(dice.below(4)));
    put(nested, "y", word());
    put(document, "o", ObjectValue.of(nested));
    put(document, "tags", new ArrayValue(dice.some(0, 3, () -> element("tag", word()))));
    put(
        document,
        "nums",
        new ArrayValue(dice.some(0, 4, () -> element("num", Value.of(dice.below(6))))));
    put(document, "items", new ArrayValue(dice.some(0, 3, () -> element("item", item()))));
    return ObjectValue.of(document);
  }

  private Value item() {
    Map<String, Value> item = new LinkedHashMap<>();
    put(item, "k", Value.of(dice.below(5)));
    put(item, "v", Value.of(dice.below(20) / 2.0));
    put(item, "s", word());
    put(item, "nums", new ArrayValue(dice.some(0, 2, () -> Value.of(dice.below(6)))));
    return ObjectValue.of(item);
  }

  private void put(Map<String, Value> object, String name, Value regular) {
    if (!dice.percent(degree("missing " + name))) {
      object.put(name, element(name, regular));
    }
  }

  private Value element(String name, Value regular) {
    return dice.percent(degree("null " + name))
        ? Value.NULL
        : dice.percent(degree("stray " + name)) ? stray() : regular;
  }

  private int degree(String fault) {
    return messiness.computeIfAbsent(fault, _ -> dice.oneOf(0, 0, 0, 0, 0, 3, 25));
  }

  private Value word() {
    return Value.of(dice.pick(WORDS));
  }

  private Value stray() {
    return Json.parse(dice.pick(STRAYS));
  }
}
