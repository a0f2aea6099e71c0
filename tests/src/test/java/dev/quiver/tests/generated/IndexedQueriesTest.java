package dev.quiver.tests.generated;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.*;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** The generated queries of the language, on collections with indexes that hints put to use. */
@PropertyDefaults(tries = 3)
class IndexedQueriesTest extends SeededProperties {
  private static final List<String> FIELDS =
      List.of(
          "id",
          "k",
          "j",
          "r",
          "n",
          "big",
          "s",
          "t",
          "ref",
          "m",
          "o.x",
          "tags[*]",
          "nums[*]",
          "items[*].k");

  @Property(seed = "1")
  void joins(@ForAll long seed) {
    check(seed, QueryMaker::join);
  }

  @Property(seed = "2")
  void subqueries(@ForAll long seed) {
    check(seed, QueryMaker::subqueries);
  }

  @Property(seed = "3")
  void shapes(@ForAll long seed) {
    check(seed, dice -> ShapeMaker.from(dice.oneOf("joins", "subqueries", "effects")).apply(dice));
  }

  @Property(seed = "4")
  void collectsAndPipelines(@ForAll long seed) {
    check(seed, dice -> dice.percent(50) ? QueryMaker.collect(dice) : QueryMaker.pipeline(dice));
  }

  private static void check(long seed, Function<Dice, Trial> trials) {
    Differential.check(
        seed,
        IndexedQueriesTest::dataset,
        dice -> {
          Trial trial = trials.apply(dice);
          String hints =
              dice.shuffled(FIELDS).stream().map(field -> "'" + field + "'").toList().toString();
          return trial.withQuery(
              trial
                  .query()
                  .replaceAll(
                      "(FOR \\w+ IN [abc])(?=\\s)(?!\\s+OPTIONS)",
                      "$1 OPTIONS {indexHint: " + hints + "}"));
        });
  }

  private static Dataset dataset(Dice dice) {
    Dataset plain = MessyDocuments.dataset(dice, dice.oneOf(9, 33, 65));
    List<Value> indexes =
        FIELDS.stream()
            .map(
                field ->
                    Json.parse(
                        "{\"type\": \"persistent\", \"name\": \"%s\", \"fields\": [\"%s\"%s]}"
                            .formatted(field, field, dice.oneOf("", ", \"f\""))))
            .toList();
    return plain.withCollections(
        plain.collections().stream()
            .map(
                each ->
                    new Dataset.Collection(each.name(), each.edges(), each.documents(), indexes))
            .toList());
  }
}
