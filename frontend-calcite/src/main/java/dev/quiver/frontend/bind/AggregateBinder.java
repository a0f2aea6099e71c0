package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.frontend.expression.QuietFunction;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Binds the AGGREGATE part of a COLLECT or a WINDOW. */
final class AggregateBinder {
  /** Those that a query cannot call by their names. */
  private static final Set<AggregateFunction> UNNAMED =
      Set.of(
          AggregateFunction.FIRST,
          AggregateFunction.LAST,
          AggregateFunction.INTERPOLATED_PERCENTILE);

  private AggregateBinder() {}

  /** An aggregate whose variable is not in scope yet. */
  record Bound(
      Target.Declaration variable,
      AggregateFunction function,
      Expression argument,
      double percent) {
    AggregateCall declare(QueryBlock block) {
      return new AggregateCall(
          block.declare(variable),
          function,
          argument,
          function == AggregateFunction.PUSH,
          List.of(),
          percent);
    }

    /**
     * As {@link #declare}, for a grouping. It gathers the values for a quantile, and then calls the
     * array function.
     */
    AggregateCall declare(QueryBlock block, List<Assignment> afterwards) {
      if (function != AggregateFunction.MEDIAN
          && function != AggregateFunction.PERCENTILE
          && function != AggregateFunction.INTERPOLATED_PERCENTILE) {
        return declare(block);
      }
      Variable gathered = block.planning().temporary();
      Expression values = Expression.reference(gathered);
      Expression quantile =
          function == AggregateFunction.MEDIAN
              ? Expression.call("MEDIAN", values)
              : Expression.call(
                  "PERCENTILE",
                  values,
                  Expression.literal(Value.of(percent)),
                  Expression.literal(
                      function == AggregateFunction.PERCENTILE ? "rank" : "interpolation"));
      afterwards.add(new Assignment(block.declare(variable), QuietFunction.throughout(quantile)));
      return new AggregateCall(gathered, AggregateFunction.PUSH, argument, false);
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
      if (function == AggregateFunction.PERCENTILE) {
        bound.add(percentile(block, aggregate.variable(), call));
        continue;
      }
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
              function == AggregateFunction.COUNT ? Expression.NULL : argument,
              0));
    }
    return bound;
  }

  private static Bound percentile(
      QueryBlock block, Target.Declaration variable, AstExpression.Call call) {
    ExpressionBinder.function(block, call);
    List<AstExpression> arguments = call.arguments();
    if (!(block.constant(arguments.get(1)) instanceof NumberValue percent)
        || percent.asDouble() < 0
        || percent.asDouble() > 100) {
      throw new AqlException(
          ErrorCode.INVALID_AGGREGATE_EXPRESSION,
          "invalid aggregate expression: the percentile must be a constant from 0 to 100",
          arguments.get(1).span());
    }
    Value method = arguments.size() > 2 ? block.constant(arguments.get(2)) : Value.of("rank");
    boolean interpolates = Value.of("interpolation").equals(method);
    if (!interpolates && !Value.of("rank").equals(method)) {
      throw new AqlException(
          ErrorCode.INVALID_AGGREGATE_EXPRESSION,
          "invalid aggregate expression: the method must be the constant 'rank' or 'interpolation'",
          arguments.get(2).span());
    }
    return new Bound(
        variable,
        interpolates ? AggregateFunction.INTERPOLATED_PERCENTILE : AggregateFunction.PERCENTILE,
        block.bind(arguments.getFirst()),
        percent.asDouble());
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
          if (!UNNAMED.contains(function) && function.name().equals(name)) {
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
