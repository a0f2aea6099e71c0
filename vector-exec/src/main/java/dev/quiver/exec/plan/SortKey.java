package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import java.util.function.UnaryOperator;

/** What to sort by. */
public record SortKey(Expression value, boolean descending) {
  public SortKey map(UnaryOperator<Expression> rewrite) {
    return new SortKey(rewrite.apply(value), descending);
  }

  @Override
  public String toString() {
    return value + (descending ? " DESC" : "");
  }

  public SortKey reversed() {
    return new SortKey(value, !descending);
  }
}
