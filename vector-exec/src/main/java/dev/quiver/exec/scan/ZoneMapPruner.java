package dev.quiver.exec.scan;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.functions.ScalarOperator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells from a row group's least and greatest values that none of its rows can pass. */
final class ZoneMapPruner {
  private final Column documents;
  private final QueryContext query;

  ZoneMapPruner(Column documents, QueryContext query) {
    this.documents = documents;
    this.query = query;
  }

  boolean admits(DynamicFilter filter, Expression value, int row) {
    Column.Bounds bounds = bounds(value, row);
    return bounds == null || filter.admits(bounds);
  }

  boolean admits(Expression condition, int row) {
    return switch (condition) {
      case Expression.And and -> and.operands().stream().allMatch(operand -> admits(operand, row));
      case Expression.Or or -> or.operands().stream().anyMatch(operand -> admits(operand, row));
      case Expression.Call(ScalarOperator operator, List<Expression> operands)
          when operands.size() == 2 -> {
        Column.Bounds left = bounds(operands.getFirst(), row);
        Column.Bounds right = left == null ? null : bounds(operands.getLast(), row);
        yield left == null || right == null || admits(operator, left, right);
      }
      default -> true;
    };
  }

  private static boolean admits(ScalarOperator operator, Column.Bounds left, Column.Bounds right) {
    return switch (operator) {
      case LESS, LESS_OR_EQUAL -> operator.test(left.least(), right.greatest());
      case GREATER, GREATER_OR_EQUAL -> operator.test(left.greatest(), right.least());
      case EQUAL ->
          admits(ScalarOperator.LESS_OR_EQUAL, left, right)
              && admits(ScalarOperator.GREATER_OR_EQUAL, left, right);
      case IN ->
          right.least() != right.greatest()
              || !(right.least() instanceof ArrayValue array)
              || array.size() > 64
              || array.elements().stream()
                  .anyMatch(
                      element ->
                          admits(ScalarOperator.EQUAL, left, new Column.Bounds(element, element)));
      default -> true;
    };
  }

  private Column.@Nullable Bounds bounds(Expression expression, int row) {
    if (expression instanceof Expression.Literal(Value value)) {
      return new Column.Bounds(value, value);
    }
    if (expression instanceof Expression.Parameter(String name)) {
      Value value = query.parameter(name).value();
      return new Column.Bounds(value, value);
    }
    Column column = column(expression);
    return column == null ? null : column.bounds(row);
  }

  private @Nullable Column column(Expression expression) {
    if (expression instanceof Expression.Attribute(Expression object, String name)) {
      Column parent = column(object);
      return parent == null ? null : parent.attribute(name);
    }
    return expression instanceof Expression.Reference ? documents : null;
  }
}
