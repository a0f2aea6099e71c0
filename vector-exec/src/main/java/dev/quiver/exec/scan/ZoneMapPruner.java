package dev.quiver.exec.scan;

import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells from the least and greatest values of some rows that none of them can pass.
 *
 * <p>Under {@code FILTER d.year == 2024}, a row group whose years run from 2019 to 2021 is skipped
 * unread. One whose years run from 2019 to 2025 is read, whether or not it holds 2024.
 */
final class ZoneMapPruner {
  /** A longer IN list is not worth testing element by element for each row group. */
  private static final int MOST_ELEMENTS = 64;

  private final ZoneMaps zoneMaps;
  private final Function<Variable, @Nullable List<String>> paths;
  private final QueryContext query;

  /** {@code paths} gives the attribute path that each of the scan's variables holds, if any. */
  ZoneMapPruner(
      ZoneMaps zoneMaps, Function<Variable, @Nullable List<String>> paths, QueryContext query) {
    this.zoneMaps = zoneMaps;
    this.paths = paths;
    this.query = query;
  }

  /** Whether any row can pass all the conditions and the dynamic filters. */
  boolean admits(
      List<Expression> conditions, List<DynamicFilters.Slot> slots, ExecutionScope scope) {
    for (Expression condition : conditions) {
      if (!admits(condition)) {
        return false;
      }
    }
    for (DynamicFilters.Slot slot : slots) {
      if (slot.filter(scope) instanceof DynamicFilter filter
          && bounds(slot.value()) instanceof Column.Bounds bounds
          && !filter.admits(bounds)) {
        return false;
      }
    }
    return true;
  }

  private boolean admits(Expression condition) {
    List<Expression> operands = condition.arguments();
    return switch (condition.form()) {
      case ExpressionKind.Plain.AND -> operands.stream().allMatch(this::admits);
      case ExpressionKind.Plain.OR -> operands.stream().anyMatch(this::admits);
      case ExpressionKind.Call(ScalarOperator operator) when operands.size() == 2 ->
          admits(operator, operands.getFirst(), operands.getLast());
      default -> true;
    };
  }

  private boolean admits(ScalarOperator operator, Expression left, Expression right) {
    return switch (operator) {
      case LESS, LESS_OR_EQUAL ->
          !(bounds(left) instanceof Column.Bounds low
                  && bounds(right) instanceof Column.Bounds high)
              || operator.test(low.least(), high.greatest());
      case GREATER -> admits(ScalarOperator.LESS, right, left);
      case GREATER_OR_EQUAL -> admits(ScalarOperator.LESS_OR_EQUAL, right, left);
      case EQUAL ->
          mayHold(left, right)
              && mayHold(right, left)
              && admits(ScalarOperator.LESS_OR_EQUAL, left, right)
              && admits(ScalarOperator.LESS_OR_EQUAL, right, left);
      case IN ->
          !(constant(right) instanceof ArrayValue array)
              || array.size() > MOST_ELEMENTS
              || array.elements().stream()
                  .anyMatch(
                      element -> admits(ScalarOperator.EQUAL, left, Expression.literal(element)));
      default -> true;
    };
  }

  private boolean mayHold(Expression column, Expression sought) {
    List<String> path = path(column);
    Value value = constant(sought);
    return path == null || value == null || zoneMaps.mayHold(path, value);
  }

  private @Nullable Value constant(Expression expression) {
    return expression.form() instanceof ExpressionKind.Parameter parameter
        ? query.parameter(parameter.name()).value()
        : expression.value();
  }

  private Column.@Nullable Bounds bounds(Expression expression) {
    if (constant(expression) instanceof Value value) {
      return new Column.Bounds(value, value);
    }
    List<String> path = path(expression);
    return path == null ? null : zoneMaps.bounds(path);
  }

  private @Nullable List<String> path(Expression expression) {
    return expression.root().variable() instanceof Variable variable
            && paths.apply(variable) instanceof List<String> base
        ? Stream.concat(base.stream(), expression.path().stream()).toList()
        : null;
  }
}
