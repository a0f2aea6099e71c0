package dev.quiver.spark.source;

import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.IsNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The SQL filters that mean the same in AQL. A comparison in SQL never holds for null, so each
 * comes with that test; the order of strings differs, so only their equality is taken.
 */
final class Pushdown {
  static final Variable DOCUMENT = new Variable(0, "document");

  private Pushdown() {}

  static @Nullable Expression translate(Filter filter, StructType schema) {
    String attribute = filter.references().length == 1 ? filter.references()[0] : null;
    if (attribute == null || !List.of(schema.fieldNames()).contains(attribute)) {
      return null;
    }
    ColumnKind kind = ColumnKind.of(schema.apply(attribute));
    Expression value = Expression.reference(DOCUMENT).attribute(attribute);
    return switch (filter) {
      case IsNull _ -> compare(ScalarOperator.EQUAL, value, Value.NULL);
      case IsNotNull _ -> compare(ScalarOperator.NOT_EQUAL, value, Value.NULL);
      case EqualTo equal
          when kind != ColumnKind.JSON
              && (equal.value() instanceof String || equal.value() instanceof Boolean) ->
          compare(ScalarOperator.EQUAL, value, JsonValues.of(equal.value()));
      case EqualTo equal -> numeric(ScalarOperator.EQUAL, value, equal.value());
      case LessThan less -> numeric(ScalarOperator.LESS, value, less.value());
      case LessThanOrEqual less -> numeric(ScalarOperator.LESS_OR_EQUAL, value, less.value());
      case GreaterThan greater -> numeric(ScalarOperator.GREATER, value, greater.value());
      case GreaterThanOrEqual greater ->
          numeric(ScalarOperator.GREATER_OR_EQUAL, value, greater.value());
      default -> null;
    };
  }

  private static @Nullable Expression numeric(
      ScalarOperator operator, Expression value, @Nullable Object bound) {
    return bound instanceof Long || (bound instanceof Double number && Double.isFinite(number))
        ? Expression.and(
            List.of(
                compare(ScalarOperator.NOT_EQUAL, value, Value.NULL),
                compare(operator, value, JsonValues.of(bound))))
        : null;
  }

  private static Expression compare(ScalarOperator operator, Expression value, Value constant) {
    return Expression.call(operator, List.of(value, Expression.literal(constant)));
  }
}
