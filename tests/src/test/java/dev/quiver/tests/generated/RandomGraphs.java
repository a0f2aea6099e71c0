package dev.quiver.tests.generated;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Small multigraphs: with loops, parallel edges, vertices without edges, and often dangling ends.
 */
final class RandomGraphs {
  /** Vertex-centric indexes, named for their further fields and for their end of the edge. */
  static final List<String> INDEXES =
      Stream.of("w", "tw", "tags", "xy", "tx")
          .flatMap(fields -> Stream.of(fields + "_from", fields + "_to"))
          .toList();

  private static final String BOX = "'type': 'mdi-prefixed', 'fieldValueTypes': 'double', ";

  private RandomGraphs() {}

  /**
   * Vertices in {@code a} and {@code b}, edges in {@code e} and {@code f}, and the graph {@code g}
   * of them all.
   */
  static Dataset dataset(Dice dice) {
    int size = dice.oneOf(2, 4, 6, 9);
    int strays = dice.oneOf(0, 0, 25);
    Supplier<String> end =
        () ->
            dice.percent(strays)
                ? dice.oneOf("b/0", "b/1", "b/9", "a/99", "gone/1")
                : "a/" + dice.below(size);
    return new Dataset(
        List.of(
            vertices(dice, "a", size + 1),
            vertices(dice, "b", 3),
            edges(dice, "e", size + dice.below(size + 2), end),
            edges(dice, "f", dice.below(size), end)),
        List.of(
            Json.parse(
                """
                {"name": "g", "edgeDefinitions": [
                  {"collection": "e", "from": ["a", "b"], "to": ["a", "b"]}, {"collection": "f", "from": ["a", "b"], "to": ["a", "b"]}]}
                """)),
        List.of(),
        List.of());
  }

  /** The same with more attributes on the edges, and most of the {@link #INDEXES} on those. */
  static Dataset indexed(Dice dice) {
    Dataset plain = dataset(dice);
    return plain.withCollections(
        plain.collections().stream()
            .map(each -> each.edges() ? indexed(each, dice) : each)
            .toList());
  }

  private static Dataset.Collection indexed(Dataset.Collection edges, Dice dice) {
    List<Value> indexes = new ArrayList<>();
    for (String index : INDEXES) {
      if (dice.percent(80)) {
        indexes.add(definition(index, dice));
      }
    }
    return new Dataset.Collection(
        edges.name(),
        true,
        edges.documents().stream().map(edge -> labelled(edge, dice)).toList(),
        indexes);
  }

  private static Value definition(String name, Dice dice) {
    String[] parts = name.split("_", -1);
    String fields =
        switch (parts[0]) {
          case "w" -> "'type': 'persistent', 'fields': ['_%s', 'w']";
          case "tw" -> "'type': 'persistent', 'fields': ['_%s', 'o.t', 'w']";
          case "tags" -> "'type': 'persistent', 'fields': ['_%s', 'tags[*]']";
          case "xy" -> BOX + "'prefixFields': ['_%s'], 'fields': ['x', 'y']";
          default -> BOX + "'prefixFields': ['_%s', 'o.t'], 'fields': ['x']";
        };
    boolean sparse = parts[0].equals("xy") || dice.percent(50);
    return Json.parse(
        "{'name': '%s', 'sparse': %s, %s}"
            .formatted(name, sparse, fields.formatted(parts[1]))
            .replace('\'', '"'));
  }

  static Value labelled(Value edge, Dice dice) {
    Map<String, Value> attributes = ((ObjectValue) edge).toMap();
    attributes.put(
        "o", Json.parse(dice.oneOf("{\"t\": \"a\"}", "{\"t\": \"a\"}", "{\"t\": \"B\"}", "{}")));
    attributes.put("tags", Json.parse(dice.oneOf("[1]", "[1, 2, 1]", "[null, 2]", "[]", "1")));
    attributes.put("x", Json.parse(dice.oneOf("-1", "0", "1", "1.5", "2")));
    if (dice.percent(75)) {
      attributes.put("y", Json.parse(dice.oneOf("0", "1", "2", "null")));
    }
    return ObjectValue.of(attributes);
  }

  private static Dataset.Collection vertices(Dice dice, String name, int count) {
    return new Dataset.Collection(
        name,
        false,
        IntStream.range(0, count)
            .mapToObj(
                key ->
                    Json.parse(
                        "{\"_key\": \"%d\", \"id\": %d, \"n\": %s}"
                            .formatted(key, key, dice.oneOf("0", "1", "1", "2", "2", "3", "null"))))
            .toList());
  }

  private static Dataset.Collection edges(Dice dice, String name, int count, Supplier<String> end) {
    List<String> weights =
        dice.percent(60)
            ? List.of("0", "1", "2", "3", "5")
            : List.of("0", "1", "2.5", "4", "null", "\"x\"");
    return new Dataset.Collection(
        name,
        true,
        IntStream.range(0, count)
            .mapToObj(
                key ->
                    Json.parse(
                        "{\"_key\": \"%d\", \"_from\": \"%s\", \"_to\": \"%s\", \"w\": %s}"
                            .formatted(key, end.get(), end.get(), dice.pick(weights))))
            .toList());
  }
}
