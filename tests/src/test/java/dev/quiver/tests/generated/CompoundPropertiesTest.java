package dev.quiver.tests.generated;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Stored arrays, and objects of a few shapes, as keys and as arguments, which are never boxed. */
class CompoundPropertiesTest extends SeededProperties {
  @Property(seed = "1", tries = 12)
  void compounds(@ForAll long seed) {
    Differential.check(seed, CompoundPropertiesTest::documents, ShapeMaker.from("compounds"));
  }

  static Dataset documents(Dice dice) {
    List<Value> rows = new ArrayList<>();
    for (int row = 0, size = 100 + dice.below(400); row < size; row++) {
      rows.add(
          Json.parse(
              "{\"id\": %d, \"word\": %s, \"place\": %s, \"tags\": %s, \"parts\": %s%s}"
                  .formatted(
                      row,
                      word(dice),
                      place(dice),
                      dice.some(0, 3, () -> word(dice)),
                      dice.some(0, 2, () -> place(dice)),
                      dice.oneOf(
                          "",
                          "",
                          ", \"extra\": "
                              + dice.oneOf("null", "1", "[1]", "[1.0, null]", place(dice))))));
    }
    return Dataset.of(List.of(new Dataset.Collection("t", false, rows)));
  }

  private static String word(Dice dice) {
    return dice.percent(5) ? "null" : "\"w" + dice.below(4) + '"';
  }

  private static String place(Dice dice) {
    String x = "\"x\": " + dice.oneOf("0", "1", "1.0", "2.5", "null");
    String y = "\"y\": \"y" + dice.below(2) + '"';
    return "{" + dice.oneOf(x + ", " + y, x + ", " + y, y + ", " + x, x, y, "") + "}";
  }
}
