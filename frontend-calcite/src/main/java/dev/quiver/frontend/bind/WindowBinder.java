package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.WindowRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.Set;

/** Binds a WINDOW. */
final class WindowBinder {
  private WindowBinder() {}

  static void bind(QueryBlock block, Clause.Window window) {
    if (!block.planning().collectionsWritten().isEmpty()) {
      throw new AqlException(
          ErrorCode.WINDOW_AFTER_MODIFICATION, "window operation after data-modification");
    }
    ObjectValue bounds = bounds(block, window.bounds());
    Expression range = window.range() == null ? null : block.store(block.bind(window.range()));
    if (range != null) {
      block.add(new SortRel(block.rel(), List.of(new SortKey(range, false)), SortRel.ALL));
    }
    List<AggregateCall> calls =
        AggregateBinder.bind(block, window.aggregates()).stream()
            .map(aggregate -> aggregate.declare(block))
            .toList();
    block.add(
        new WindowRel(
            block.rel(),
            range,
            bounds.attribute("preceding"),
            bounds.attribute("following"),
            calls));
  }

  private static ObjectValue bounds(QueryBlock block, AstExpression.ObjectLiteral written) {
    ObjectValue bounds = block.options(written, "WINDOW", Set.of("preceding", "following"));
    if (bounds.size() == 0 || bounds.size() < written.members().size()) {
      throw new AqlException(
          ErrorCode.PARSE,
          "the bounds of a WINDOW are 'preceding', 'following' or both, once each",
          written.span());
    }
    if (bounds.values().stream().anyMatch(Value::isNull)) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "a WINDOW bound cannot be null; leave it out for 0",
          written.span());
    }
    return bounds;
  }
}
