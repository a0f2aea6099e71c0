package dev.quiver.frontend.estimate;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.store.PathStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Guesses the share of rows that pass a condition, taking conditions as independent. */
final class SelectivityEstimator {
  private static final double UNKNOWN = 1.0 / 3;
  private static final double EQUALITY = 0.1;
  private static final double PATTERN = 0.05;
  private static final double LEAST = 1e-9;
  private static final int MOST_LISTED = 100;
  private static final Set<String> PATTERNS =
      Set.of("LIKE", "CONTAINS", "STARTS_WITH", "REGEX_TEST");

  private final StatisticsResolver statistics;

  SelectivityEstimator(StatisticsResolver statistics) {
    this.statistics = statistics;
  }

  double of(List<Expression> conditions) {
    double share = 1;
    // Bounds on one value are not independent: together they mark out a stretch of its range.
    Map<Expression, double[]> stretches = new LinkedHashMap<>();
    for (Expression condition : conditions) {
      if (!narrow(condition, stretches)) {
        share *= of(condition);
      }
    }
    for (Map.Entry<Expression, double[]> stretch : stretches.entrySet()) {
      share *=
          Math.max(
              stretch.getValue()[1] - stretch.getValue()[0],
              1 / statistics.distinct(stretch.getKey(), 1000));
    }
    return Math.max(LEAST, share);
  }

  private boolean narrow(Expression condition, Map<Expression, double[]> stretches) {
    ScalarOperator operator = condition.operator();
    boolean less = operator == ScalarOperator.LESS || operator == ScalarOperator.LESS_OR_EQUAL;
    if (!less
        && operator != ScalarOperator.GREATER
        && operator != ScalarOperator.GREATER_OR_EQUAL) {
      return false;
    }
    int side = condition.argument(0).isConstant() ? 1 : 0;
    Value bound = statistics.peek(condition.argument(1 - side));
    PathStatistics path =
        bound == null ? null : statistics.origin(condition.argument(side)).statistics();
    double position = bound == null || path == null ? Double.NaN : position(bound, path);
    if (Double.isNaN(position)) {
      return false;
    }
    double[] stretch =
        stretches.computeIfAbsent(condition.argument(side), _ -> new double[] {0, 1});
    if (less == (side == 0)) {
      stretch[1] = Math.min(stretch[1], position);
    } else {
      stretch[0] = Math.max(stretch[0], position);
    }
    return true;
  }

  /** The share of the path's values that lie below the bound; NaN if that cannot be told. */
  private static double position(Value bound, PathStatistics path) {
    if (bound.type() != path.least().type() || bound.type() != path.greatest().type()) {
      return Double.NaN;
    }
    double least = measure(path.least());
    double share = Math.clamp((measure(bound) - least) / (measure(path.greatest()) - least), 0, 1);
    return path.nullShare() + (1 - path.nullShare()) * share;
  }

  /** Places numbers and ISO dates on a line. */
  private static double measure(Value value) {
    if (value instanceof StringValue(String text) && text.length() >= 4) {
      double year = digits(text, 0, 4);
      return 372 * year
          + (text.length() >= 7 ? 31 * digits(text, 5, 7) : 31)
          + (text.length() >= 10 ? digits(text, 8, 10) : 1);
    }
    return value instanceof NumberValue number ? number.asDouble() : Double.NaN;
  }

  private static double digits(String text, int start, int end) {
    double number = 0;
    for (int index = start; index < end; index++) {
      int digit = text.charAt(index) - '0';
      number = digit >= 0 && digit <= 9 ? 10 * number + digit : Double.NaN;
    }
    return number;
  }

  private double of(Expression condition) {
    if (statistics.peek(condition) instanceof Value value) {
      return Casts.toBoolean(value) ? 1 : 0;
    }
    if (condition.form() == ExpressionKind.Plain.AND) {
      return of(condition.arguments());
    }
    if (condition.form() == ExpressionKind.Plain.OR) {
      double missed = 1;
      for (Expression operand : condition.arguments()) {
        missed *= 1 - of(List.of(operand));
      }
      return 1 - missed;
    }
    return switch (condition.operator()) {
      case EQUAL -> equality(condition.argument(0), condition.argument(1));
      case NOT_EQUAL -> 1 - equality(condition.argument(0), condition.argument(1));
      case IN -> membership(condition.argument(0), condition.argument(1));
      case NOT_IN ->
          Math.max(EQUALITY, 1 - membership(condition.argument(0), condition.argument(1)));
      case NOT -> 1 - of(List.of(condition.argument(0)));
      case null, default -> PATTERNS.contains(condition.functionName()) ? PATTERN : UNKNOWN;
    };
  }

  private double equality(Expression left, Expression right) {
    for (List<Expression> sides : List.of(List.of(left, right), List.of(right, left))) {
      if (statistics.peek(sides.getFirst()) instanceof Value value
          && statistics.origin(sides.getLast()).statistics() instanceof PathStatistics path) {
        return path.shareOf(value);
      }
    }
    return 1
        / Math.max(
            statistics.distinct(left, 1 / EQUALITY), statistics.distinct(right, 1 / EQUALITY));
  }

  private double membership(Expression value, Expression array) {
    if (statistics.peek(array) instanceof ArrayValue listed
        && listed.size() <= MOST_LISTED
        && statistics.origin(value).statistics() instanceof PathStatistics path) {
      return Math.min(1, listed.elements().stream().mapToDouble(path::shareOf).sum());
    }
    PathStatistics elements = statistics.origin(array).element().statistics();
    double length = statistics.length(array);
    double domain =
        Math.max(
            statistics.distinct(value, length / UNKNOWN),
            elements == null ? 1 : elements.distinct());
    return Math.min(1, length / Math.max(1, domain));
  }
}
