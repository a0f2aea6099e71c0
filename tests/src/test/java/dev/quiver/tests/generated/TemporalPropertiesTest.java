package dev.quiver.tests.generated;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Dataset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Dates and timestamps, which the engine holds as integers, against the interpreter, which has only
 * their strings. The columns {@code a} and {@code b} of {@code t} and {@code few} change their
 * spelling from one stretch of rows to the next, and have other values among them.
 */
class TemporalPropertiesTest extends SeededProperties {
  private static final int ROWS = Integer.getInteger("rows", 300);

  @Property(seed = "1", tries = 30)
  void tables(@ForAll long seed) {
    Moments[] moments = new Moments[1];
    Differential.check(
        seed,
        dice -> {
          moments[0] = new Moments(dice);
          return Dataset.of(
              List.of(
                  table("t", ROWS / 2 + dice.below(ROWS), moments[0], dice),
                  table("few", dice.oneOf(1, 5, 20), moments[0], dice)));
        },
        dice -> trial(moments[0], dice));
  }

  private static Dataset.Collection table(String name, int size, Moments moments, Dice dice) {
    List<Value> a = column(size, moments, dice);
    List<Value> b = column(size, moments, dice);
    List<Value> rows = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      Map<String, Value> document = new LinkedHashMap<>();
      document.put("_key", Value.of("k" + row));
      document.put("id", Value.of(row));
      document.put("k", Value.of(dice.below(4)));
      document.put("a", a.get(row));
      document.put("b", b.get(row));
      document.put("list", new ArrayValue(dice.some(0, 3, moments::next)));
      rows.add(ObjectValue.of(document));
    }
    return new Dataset.Collection(name, false, rows);
  }

  private static List<Value> column(int size, Moments moments, Dice dice) {
    List<Value> values = new ArrayList<>();
    int longest = dice.oneOf(size / 4 + 1, size, 20 * size, 20 * size);
    while (values.size() < size) {
      IntFunction<Value> regular = moments.stretch();
      Supplier<Value> stray =
          dice.oneOf(
              () -> Value.NULL, () -> Value.NULL, moments::near, () -> Value.of(dice.below(3) - 1));
      int strays = dice.oneOf(0, 0, 0, 0, 1, 10, 90);
      for (int end = Math.min(size, values.size() + 1 + dice.below(longest));
          values.size() < end; ) {
        values.add(dice.percent(strays) ? stray.get() : regular.apply(values.size()));
      }
    }
    return values;
  }

  private static Trial trial(Moments moments, Dice dice) {
    String filter = dice.percent(30) ? "FILTER " + condition(moments, dice) + " " : "";
    String key = key(dice);
    String column = dice.oneOf("a", "b");
    String order = "r." + column + dice.oneOf(" ASC", " DESC");
    String totals =
        " AGGREGATE n = COUNT(1), lo = MIN(%s), hi = MAX(r.%s) ".formatted(key(dice), column);
    String partner = dice.oneOf("f.a", "f.a", "f.b", "CONCAT(f.a, '')", "LEFT(f.a, 10)");
    String rest =
        switch (dice.below(17)) {
          case 0, 1, 2 -> "FILTER " + condition(moments, dice) + " SORT r.id RETURN r.id";
          case 3 -> "COLLECT" + totals + "RETURN [n, lo, hi]";
          case 4 -> "COLLECT k = " + dice.oneOf(key, key, "r.k") + totals + "RETURN [k, n, lo, hi]";
          case 5 ->
              "COLLECT k = " + key + ", j = " + key(dice) + totals + "RETURN [k, j, n, lo, hi]";
          case 6 ->
              "COLLECT k = r.k AGGREGATE d = COUNT_DISTINCT(%s), u = SORTED_UNIQUE(r.b) RETURN [k, d, u]"
                  .formatted(key);
          case 7 ->
              "COLLECT k = r.k INTO g RETURN [k, (FOR e IN g SORT e.%s, e.r.id LIMIT 2 RETURN e.r.id)]"
                  .formatted(order);
          case 8 ->
              "SORT %s, %s DESC, r.id LIMIT %d, %d RETURN r.id"
                  .formatted(order, key, dice.oneOf(0, 0, 40), dice.oneOf(1, 10));
          case 9 -> "SORT %s, r.id DESC RETURN [r.id, %s]".formatted(order, key);
          case 10, 11 ->
              "FOR f IN few FILTER %s == r.%s %s COLLECT k = f.id%sRETURN [k, n, lo, hi]"
                  .formatted(
                      partner,
                      column,
                      dice.oneOf("", "", "AND f.k == r.k", "AND f.b == r.b"),
                      totals);
          case 12 ->
              "FOR f IN few FILTER f.a <= r.a AND f.b >= r.a COLLECT k = f.id%sRETURN [k, n, lo, hi]"
                  .formatted(totals);
          case 13 ->
              "FILTER r.%s %s (FOR f IN few RETURN %s) SORT r.id RETURN r.id"
                  .formatted(column, dice.oneOf("IN", "NOT IN"), partner);
          case 14 ->
              "SORT r.id RETURN LENGTH(FOR f IN few FILTER %s %s r.%s RETURN 1)"
                  .formatted(partner, dice.oneOf("==", "<"), column);
          case 15 -> "FOR d IN r.list COLLECT k = d WITH COUNT INTO n RETURN [k, n]";
          default -> "RETURN DISTINCT " + key;
        };
    return new Trial("FOR r IN t " + filter + rest, !rest.startsWith("RETURN"), false);
  }

  private static String key(Dice dice) {
    return (dice.percent(45)
            ? "r.%s"
            : dice.oneOf(
                "[r.%s, r.%s]",
                "LEFT(r.%s, 7)",
                "LEFT(r.%s, 10)",
                "SUBSTRING(r.%s, 0, 13)",
                "SUBSTRING(r.%s, 5, 2)",
                "SUBSTRING(r.%s, 8, 3)",
                "LENGTH(r.%s)",
                "CONCAT(r.%s, r.%s)",
                "(r.k > 1 ? r.%s : r.%s)",
                "(r.%s || r.k)",
                "MAX([r.%s, r.%s])",
                "SORTED(PUSH(r.list, r.%s))",
                "MIN(r.list)",
                "DATE_YEAR(r.%s)",
                "DATE_MILLISECOND(r.%s)",
                "DATE_HOUR(r.%s, 'Asia/Kolkata')",
                "DATE_TIMESTAMP(r.%s)",
                "DATE_ISO8601(r.%s)",
                "DATE_TRUNC(r.%s, 'month')",
                "DATE_TRUNC(r.%s, 'minute')",
                "DATE_ADD(r.%s, 1, 'day')",
                "DATE_FORMAT(r.%s, '%%yyyy %%dd')",
                "DATE_DIFF(r.%s, r.%s, 'second')"))
        .formatted(dice.oneOf("a", "b"), dice.oneOf("a", "b"));
  }

  private static String condition(Moments moments, Dice dice) {
    Supplier<Value> constant =
        () ->
            dice.percent(90)
                ? moments.near()
                : dice.oneOf(Value.NULL, Value.of(0), ArrayValue.EMPTY);
    Supplier<String> operator = () -> dice.oneOf(" < ", " <= ", " > ", " >= ", " == ", " != ");
    String column = dice.oneOf("r.a", "r.b");
    Supplier<String> comparison = () -> column + operator.get() + constant.get();
    return switch (dice.below(10)) {
      case 0, 1 -> comparison.get() + " AND " + comparison.get();
      case 2 -> comparison.get() + " OR " + condition(moments, dice);
      case 3 -> column + dice.oneOf(" IN ", " NOT IN ") + dice.some(0, 20, constant);
      case 4 -> column + operator.get() + key(dice);
      case 5 -> key(dice) + operator.get() + constant.get();
      case 6 ->
          dice.oneOf(column, "NOT " + column, column + " IN r.list", column + " LIKE '%-07-3%'");
      default -> comparison.get();
    };
  }
}
