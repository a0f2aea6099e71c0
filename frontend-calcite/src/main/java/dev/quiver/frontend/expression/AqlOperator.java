package dev.quiver.frontend.expression;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.jspecify.annotations.Nullable;

/** A {@link ExpressionKind} as a Calcite operator, of a kind of which Calcite assumes nothing. */
final class AqlOperator extends SqlSpecialOperator {
  private final ExpressionKind form;

  AqlOperator(ExpressionKind form) {
    super(
        form instanceof ExpressionKind.Call call ? call.function().name() : "AQL",
        SqlKind.OTHER_FUNCTION);
    this.form = form;
  }

  ExpressionKind form() {
    return form;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AqlOperator operator && form.equals(operator.form);
  }

  @Override
  public int hashCode() {
    return form.hashCode();
  }
}
