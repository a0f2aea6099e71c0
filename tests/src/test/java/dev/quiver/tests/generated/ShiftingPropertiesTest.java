package dev.quiver.tests.generated;

import dev.quiver.core.value.Value;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Filters, groups, sorts and joins on {@link ShiftingTables}, where what an operator has learnt
 * from the first rows stops being true. {@code -Drows=400000 -Dmode=default} also crosses the
 * thresholds that only large tables reach.
 */
class ShiftingPropertiesTest extends SeededProperties {
  private static final int ROWS = Integer.getInteger("rows", 600);

  @Property(seed = "1", tries = 12)
  void tables(@ForAll long seed) {
    Differential.check(
        seed,
        dice -> new ShiftingTables(dice).dataset(ROWS / 2 + dice.below(ROWS)),
        ShiftingPropertiesTest::trial);
  }

  private static Trial trial(Dice dice) {
    String filter = dice.percent(45) ? "FILTER " + condition(dice) + " " : "";
    String key = key(dice);
    String value = "r." + column(dice);
    String order = value + dice.oneOf(" ASC", " DESC");
    String totals =
        " AGGREGATE n = COUNT(1), x = %s(r.q), lo = MIN(%s), hi = MAX(r.%s) "
            .formatted(dice.oneOf("SUM", "AVG", "VARIANCE"), value, column(dice));
    String rest =
        switch (dice.below(13)) {
          case 0, 1 -> "FILTER " + condition(dice) + " SORT r.id RETURN r.id";
          case 2 -> "COLLECT" + totals + "RETURN [n, x, lo, hi]";
          case 3 -> "COLLECT k = " + key + totals + "RETURN [k, n, x, lo, hi]";
          case 4 ->
              "COLLECT k = " + key + ", j = " + key(dice) + totals + "RETURN [k, j, n, x, lo, hi]";
          case 5 ->
              "COLLECT k = %s AGGREGATE d = COUNT_DISTINCT(%s) RETURN [k, d]".formatted(key, value);
          case 6 ->
              "COLLECT k = %s INTO g RETURN [k, (FOR e IN g SORT e.%s, e.r.id LIMIT %d RETURN e.r.id)]"
                  .formatted(key, order, 1 + dice.below(3));
          case 7 ->
              "SORT %s, r.id COLLECT k = %s INTO g RETURN [k, FIRST(g).r.id]".formatted(order, key);
          case 8 ->
              "SORT %s, %s DESC, r.id LIMIT %d, %d RETURN r.id"
                  .formatted(order, key, dice.oneOf(0, 0, 40), dice.oneOf(1, 10, 200));
          case 9 -> "SORT %s, r.id DESC RETURN [r.id, %s]".formatted(order, key);
          case 10 ->
              "FOR f IN few FILTER f.%s == %s COLLECT k = f.id%sRETURN [k, n, x, lo, hi]"
                  .formatted(dice.percent(80) ? value.substring(2) : "b", value, totals);
          case 11 ->
              "FILTER %s %s (FOR f IN few RETURN f%s) SORT r.id RETURN r.id"
                  .formatted(value, dice.oneOf("IN", "NOT IN"), value.substring(1));
          default -> "RETURN DISTINCT " + key;
        };
    return new Trial("FOR r IN t " + filter + rest, !rest.startsWith("RETURN"), false);
  }

  private static String column(Dice dice) {
    return dice.oneOf("a", "b", "s", "u");
  }

  private static String key(Dice dice) {
    return dice.oneOf(
            "r.%s",
            "r.%s",
            "r.%s",
            "r.%s",
            "r.%s",
            "[r.%s, r.%s]",
            "{x: r.%s, y: r.%s}",
            "CONCAT(r.%s, '-', r.%s)",
            "UPPER(r.%s)",
            "LEFT(r.%s, 1)",
            "LENGTH(r.%s)",
            "FLOOR(r.%s / 2)",
            "r.%s %% 3",
            "r.%s - r.%s",
            "r.%s < r.%s",
            "(r.%s || r.%s)")
        .formatted(column(dice), column(dice));
  }

  private static String condition(Dice dice) {
    String column = column(dice);
    Supplier<Value> constant =
        () ->
            dice.percent(5)
                ? Value.NULL
                : new ShiftingTables(dice).sample("ab".contains(column) == dice.percent(92));
    Supplier<String> comparison =
        () ->
            "r.%s %s %s"
                .formatted(column, dice.oneOf("<", "<=", ">", ">=", "==", "!="), constant.get());
    return switch (dice.below(8)) {
      case 0 -> comparison.get() + " AND " + comparison.get();
      case 1 -> comparison.get() + " OR " + condition(dice);
      case 2 -> "r." + column + dice.oneOf(" IN ", " NOT IN ") + dice.some(1, 20, constant);
      case 3 -> "r." + column + dice.oneOf(" < ", " == ", " >= ") + "r." + column(dice);
      case 4 -> "(" + key(dice) + ")" + dice.oneOf(" < ", " >= ") + constant.get();
      default -> comparison.get();
    };
  }
}
