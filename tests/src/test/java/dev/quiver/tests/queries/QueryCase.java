package dev.quiver.tests.queries;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.Comparison;
import dev.quiver.tests.harness.Comparison.Order;
import dev.quiver.tests.harness.TestDatabase;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One query of a query file, and what is expected of it. */
final class QueryCase {
  private static final String DIVIDER = "----";
  private static final Pattern TRAILING_WARNING = Pattern.compile("(.*)\\s+(warning \\d+)");

  private final Set<Order> order = EnumSet.of(Order.ROWS, Order.ELEMENTS);
  private final List<Value> rows = new ArrayList<>();
  private final Set<Integer> warnings = new TreeSet<>();
  private final Map<String, Value> statistics = new LinkedHashMap<>();

  /** Pieces of text, and whether the plan must have or lack each. */
  private final Map<String, Boolean> plan = new LinkedHashMap<>();

  private String query = "";
  private ObjectValue bind = ObjectValue.EMPTY;
  private ObjectValue options = ObjectValue.EMPTY;
  private Answer.@Nullable Failure failure;
  private boolean checksResult;

  private QueryCase() {}

  static QueryCase of(List<String> flags, List<String> lines) {
    QueryCase result = new QueryCase();
    for (String flag : flags) {
      switch (flag) {
        case "unordered" -> result.order.remove(Order.ROWS);
        case "exact" -> result.order.add(Order.ATTRIBUTES);
        default -> throw new IllegalArgumentException("unknown flag " + flag);
      }
    }
    for (String line : lines) {
      if (result.checksResult) {
        result.expect(line.strip());
      } else if (line.strip().equals(DIVIDER)) {
        result.checksResult = true;
      } else if (line.startsWith("bind ")) {
        result.bind = (ObjectValue) Json.parse(line.substring("bind ".length()));
      } else if (line.startsWith("options ")) {
        result.options = (ObjectValue) Json.parse(line.substring("options ".length()));
      } else {
        result.query += result.query.isEmpty() ? line : "\n" + line;
      }
    }
    return result;
  }

  /**
   * Reads {@code EXPRESSION => JSON}, perhaps with warnings, or {@code EXPRESSION => error CODE}.
   */
  static QueryCase ofValue(String line) {
    int arrow = line.lastIndexOf(" => ");
    if (arrow < 0) {
      throw new IllegalArgumentException("expected EXPRESSION => RESULT");
    }
    List<String> lines = new ArrayList<>(List.of("RETURN " + line.substring(0, arrow), DIVIDER));
    String expected = line.substring(arrow + " => ".length()).strip();
    for (Matcher warning = TRAILING_WARNING.matcher(expected);
        warning.matches();
        warning.reset(expected)) {
      lines.add(warning.group(2));
      expected = warning.group(1);
    }
    lines.add(expected);
    return of(List.of(), lines);
  }

  private void expect(String line) {
    String[] words = line.split(" ", 3);
    switch (words[0]) {
      case "warning" -> warnings.add(Integer.parseInt(words[1]));
      case "error" ->
          failure =
              new Answer.Failure(Integer.parseInt(words[1]), words.length > 2 ? words[2] : "");
      case "stat" -> statistics.put(words[1], Json.parse(words[2]));
      case "plan" ->
          plan.put(
              words[2],
              switch (words[1]) {
                case "contains" -> true;
                case "lacks" -> false;
                default ->
                    throw new IllegalArgumentException("expected 'plan contains' or 'plan lacks'");
              });
      default -> rows.add(Json.parse(line));
    }
  }

  /** Runs the query, and says how it falls short, if it does. */
  Optional<String> check(TestDatabase database, boolean checksPlan) {
    // The plan comes first, as the query may change the data that it depends on.
    Optional<String> problem =
        checksPlan && !plan.isEmpty()
            ? planProblem(database.explain(query, bind, options))
            : Optional.empty();
    return answerProblem(database.run(query, bind, options))
        .or(() -> problem)
        .map(text -> query + "\n  " + text);
  }

  /** The same for the answer alone, with an optimizer rule switched off. */
  Optional<String> checkWithout(String rule, TestDatabase database) {
    Map<String, Value> switched = options.toMap();
    switched.put("rules", Value.of("-" + rule));
    Answer answer = database.run(query, bind, ObjectValue.of(switched));
    // A hash join computes its keys for rows without a partner too, which may then warn.
    if (answer instanceof Answer.Rows given
        && !warnings.equals(given.warnings())
        && given.warnings().containsAll(warnings)
        && database.explain(query, bind, ObjectValue.of(switched)).contains("HASH JOIN")) {
      answer = new Answer.Rows(given.rows(), warnings, given.statistics());
    }
    return answerProblem(answer).map(text -> query + "\n  without " + rule + ": " + text);
  }

  String query() {
    return query;
  }

  ObjectValue bind() {
    return bind;
  }

  private Optional<String> planProblem(String text) {
    return plan.entrySet().stream()
        .filter(piece -> text.contains(piece.getKey()) != piece.getValue())
        .findFirst()
        .map(
            piece ->
                "the plan should "
                    + (piece.getValue() ? "contain " : "lack ")
                    + piece.getKey()
                    + "\n"
                    + text);
  }

  private Optional<String> answerProblem(Answer answer) {
    return switch (answer) {
      case Answer.Failure actual when failure == null -> Optional.of("unexpected " + actual);
      case Answer.Failure actual ->
          actual.code() == failure.code() && actual.message().contains(failure.message())
              ? Optional.empty()
              : Optional.of("expected " + failure + "\n  got " + actual);
      case Answer.Rows actual when failure != null ->
          Optional.of(
              "expected " + failure + "\n  got " + actual.rows().stream().limit(5).toList());
      case Answer.Rows actual -> checksResult ? resultProblem(actual) : Optional.empty();
    };
  }

  private Optional<String> resultProblem(Answer.Rows actual) {
    Optional<String> difference =
        new Comparison(order, order.contains(Order.ATTRIBUTES) ? 0 : 1e-12, 0, Set.of())
            .difference(rows, actual.rows());
    if (difference.isEmpty() && !warnings.equals(actual.warnings())) {
      return Optional.of("expected warnings " + warnings + ", got " + actual.warnings());
    }
    return difference.or(
        () ->
            statistics.entrySet().stream()
                .filter(
                    entry ->
                        !ValueOrder.equal(
                            entry.getValue(), actual.statistics().attribute(entry.getKey())))
                .findFirst()
                .map(entry -> "expected " + entry + " in " + actual.statistics()));
  }
}
