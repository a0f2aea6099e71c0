package dev.quiver.tests.generated;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Regular tables, whose columns are read in their stored widths by fused loops and run-time
 * filters. Messy documents seldom get there.
 */
class TablePropertiesTest extends SeededProperties {
  private static final List<String> NUMBERS =
      List.of("small", "negative", "wide", "huge", "rising", "decimal", "nullable", "stray");
  private static final List<String> SUMMABLE =
      List.of("small", "negative", "wide", "decimal", "nullable", "stray");
  private static final List<String> KEYS =
      List.of("small", "negative", "rising", "nullable", "stray", "word", "place", "huge");

  @Property(seed = "1", tries = 24)
  void tables(@ForAll long seed) {
    Differential.check(seed, TablePropertiesTest::table, TablePropertiesTest::trial);
  }

  static Dataset table(Dice dice) {
    List<Value> rows = new ArrayList<>();
    for (int row = 0, size = 300 + dice.below(900); row < size; row++) {
      rows.add(
          Json.parse(
              """
              {"id": %d, "small": %d, "negative": %d, "wide": %d, "huge": %d, "rising": %d, "decimal": %s,
               "nullable": %s, "stray": %s, "word": "w%d", "place": {"x": %d, "y": "y%d"}}\
              """
                  .formatted(
                      row,
                      dice.below(5),
                      dice.below(400) - 300,
                      dice.below(5) * 70_000 - 100_000,
                      (1L << 60) + dice.below(4),
                      row / 7 - 20,
                      (dice.below(4000) - 1000) / 4.0,
                      dice.percent(10) ? "null" : dice.below(9) + 3,
                      dice.percent(2)
                          ? dice.oneOf("\"s\"", "2.5", "true", "null")
                          : dice.below(9) + 3,
                      dice.below(6),
                      dice.below(3),
                      dice.below(2))));
    }
    List<Value> few =
        dice.some(
            1,
            5,
            () -> Json.parse("{\"k\": " + dice.oneOf(0, 3, 4, 7, -20, -300, 40_000, 99) + "}"));
    return Dataset.of(
        List.of(
            new Dataset.Collection("t", false, rows), new Dataset.Collection("few", false, few)));
  }

  static Trial trial(Dice dice) {
    String number = "r." + dice.pick(NUMBERS);
    String key = "r." + dice.pick(KEYS);
    String direction = dice.oneOf(" ASC", " DESC");
    String loop =
        "FOR r IN t "
            + dice.oneOf(
                "",
                "",
                "FILTER r.word IN ['w0', 'w2', 'w5'] ",
                "FILTER r.%s %s %d "
                    .formatted(dice.pick(NUMBERS), dice.oneOf("<", ">=", "!="), dice.below(8)));
    String totals =
        " AGGREGATE n = COUNT(1), s = SUM(r.%s), a = AVG(r.%s), lo = MIN(%s), hi = MAX(r.%s)"
            .formatted(dice.pick(SUMMABLE), dice.pick(SUMMABLE), number, dice.pick(NUMBERS));
    String query =
        loop
            + switch (dice.below(7)) {
              case 0 ->
                  "COLLECT k = "
                      + key
                      + totals
                      + ", v = VARIANCE(r.small) RETURN [k, n, s, a, lo, hi, v]";
              case 1 ->
                  "COLLECT k = ["
                      + key
                      + ", r."
                      + dice.pick(KEYS)
                      + "]"
                      + totals
                      + " RETURN [k, n, s, a, lo, hi]";
              case 2 ->
                  "COLLECT k = CONCAT(r.word, '-', "
                      + key
                      + ")"
                      + totals
                      + " RETURN [k, n, s, a, lo, hi]";
              case 3 ->
                  "COLLECT k = %s INTO g RETURN [k, %s, (FOR e IN g SORT e.%s, e.r.id LIMIT %d RETURN e.r.id)]"
                      .formatted(
                          key,
                          dice.oneOf("0", "LENGTH(g)", "AVG(g[*].r.nullable)"),
                          number + direction,
                          1 + dice.below(3));
              case 4 ->
                  "SORT "
                      + number
                      + direction
                      + ", r.id COLLECT k = "
                      + key
                      + " INTO g RETURN [k, FIRST(g).r.id]";
              case 5 ->
                  "FOR f IN few FILTER f.k == "
                      + number
                      + " COLLECT k = f.k"
                      + totals
                      + " RETURN [k, n, s, a, lo, hi]";
              default ->
                  "COLLECT k = "
                      + key
                      + " AGGREGATE d = COUNT_DISTINCT("
                      + number
                      + "), u = SORTED_UNIQUE(r."
                      + dice.pick(KEYS)
                      + ") RETURN [k, d, u]";
            };
    return new Trial(query, true, false);
  }
}
