package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Binds the AGGREGATE part of a COLLECT or a WINDOW. */
final class AggregateBinder {
  private AggregateBinder() {}

  /** An aggregate whose variable is not in scope yet. */
  record Bound(Target.Declaration variable, AggregateFunction function, Expression argument) {
    AggregateCall declare(QueryBlock block) {
      return new AggregateCall(block.declare(variable), function, argument);
    }
  }

  static List<Bound> bind(QueryBlock block, List<Clause.Assignment> aggregates) {
    aggregates.forEach(aggregate -> block.announce(aggregate.variable()));
    List<Bound> bound = new ArrayList<>();
    for (Clause.Assignment aggregate : aggregates) {
      if (!(aggregate.value() instanceof AstExpression.Call call)) {
        throw new AqlException(
            ErrorCode.PARSE,
            "aggregate expression must be a function call",
            aggregate.value().span());
      }
      AggregateFunction function = function(block, call);
      int count = call.arguments().size();
      if (count != 1 && !(count == 0 && function == AggregateFunction.COUNT)) {
        throw new AqlException(
            ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH,
            "invalid number of arguments for aggregate function '"
                + call.name()
                + "()': expected 1, got "
                + count,
            call.span());
      }
      Expression argument = Expression.NULL;
      if (count == 1) {

        argument = block.bind(call.arguments().getFirst());
      }
      bound.add(
          new Bound(
              aggregate.variable(),
              function,
              function == AggregateFunction.COUNT ? Expression.NULL : argument));
    }
    return bound;
  }

  private static AggregateFunction function(QueryBlock block, AstExpression.Call call) {
    String name = call.name().toUpperCase(Locale.ROOT);
    return switch (name) {
      case "LENGTH", "COUNT" -> AggregateFunction.COUNT;
      case "AVG" -> AggregateFunction.AVERAGE;
      case "VARIANCE" -> AggregateFunction.VARIANCE_POPULATION;
      case "STDDEV" -> AggregateFunction.STDDEV_POPULATION;
      case "COUNT_UNIQUE" -> AggregateFunction.COUNT_DISTINCT;
      default -> {
        for (AggregateFunction function : AggregateFunction.values()) {
          if (function != AggregateFunction.FIRST && function.name().equals(name)) {
            yield function;
          }
        }
        ExpressionBinder.function(block, call);
        throw new AqlException(
            ErrorCode.INVALID_AGGREGATE_EXPRESSION,
            "invalid aggregate expression: "
                + name
                + "() is no aggregate function; gather the values with INTO and call it on those",
            call.nameSpan());
      }
    };
  }
}
