package dev.quiver.spark.stage;

import static dev.quiver.functions.expression.Expression.call;
import static dev.quiver.spark.stage.Expressions.isNull;
import static dev.quiver.spark.stage.Expressions.term;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One COLLECT across partitions. Each task aggregates its own rows first, so that only a row for
 * each of its groups is shuffled; the aggregates that must see every value get the rows themselves.
 */
final class DistributedAggregation {
  private static final Set<AggregateFunction> NEED_ROWS =
      Set.of(
          AggregateFunction.PUSH,
          AggregateFunction.BIT_AND,
          AggregateFunction.BIT_OR,
          AggregateFunction.BIT_XOR);

  private final Exchanges exchanges;
  private final List<AggregateCall> partials = new ArrayList<>();
  private final List<AggregateCall> merges = new ArrayList<>();
  private final List<Assignment> results = new ArrayList<>();

  /**
   * The values of a lone COUNT_DISTINCT travel as a further key, so that no array must hold them.
   */
  private @Nullable Variable distinctKey;

  private DistributedAggregation(Exchanges exchanges) {
    this.exchanges = exchanges;
  }

  static Stage distribute(Stage input, PhysicalPlan.Aggregate aggregate, Exchanges exchanges) {
    return input.isSingle()
        ? input.aggregate(aggregate.keys(), aggregate.calls(), aggregate.ordered())
        : new DistributedAggregation(exchanges).split(input, aggregate);
  }

  private Stage split(Stage input, PhysicalPlan.Aggregate aggregate) {
    List<Assignment> keys =
        aggregate.keys().stream()
            .map(key -> new Assignment(exchanges.variable("key"), key.value()))
            .toList();
    List<Expression> sentKeys = keys.stream().map(key -> term(key.variable())).toList();
    List<Assignment> finalKeys =
        IntStream.range(0, keys.size())
            .mapToObj(
                key -> new Assignment(aggregate.keys().get(key).variable(), sentKeys.get(key)))
            .toList();
    List<Assignment> arguments = new ArrayList<>();
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.calls()) {
      Expression argument = Expression.NULL;
      if (call.function() != AggregateFunction.COUNT) {
        arguments.add(new Assignment(exchanges.variable("argument"), call.argument()));
        argument = term(arguments.getLast().variable());
      }
      calls.add(new AggregateCall(call.variable(), call.function(), argument));
    }
    if (calls.stream().anyMatch(call -> NEED_ROWS.contains(call.function()))) {
      Stage rows =
          input
              .compute(keys)
              .compute(arguments)
              .retain(
                  Liveness.union(
                      Set.copyOf(Expressions.variables(keys)), Expressions.variables(arguments)));
      return exchanges.byHash(rows, sentKeys).aggregate(finalKeys, calls, aggregate.ordered());
    }
    List<Assignment> partialKeys = new ArrayList<>(keys);
    List<Expression> counted =
        calls.stream()
            .filter(call -> call.function() == AggregateFunction.COUNT_DISTINCT)
            .map(AggregateCall::argument)
            .toList();
    if (counted.size() == 1 && !aggregate.ordered()) {
      distinctKey = exchanges.variable("value");
      partialKeys.add(new Assignment(distinctKey, counted.getFirst()));
    }
    // Without keys, a task that had no rows gives a row all the same, which must not be merged.
    Expression rows =
        partialKeys.isEmpty() ? partial(AggregateFunction.COUNT, Expression.NULL) : null;
    calls.forEach(
        call ->
            results.add(new Assignment(call.variable(), merged(call.function(), call.argument()))));
    Stage groups = input.compute(arguments).aggregate(partialKeys, partials, aggregate.ordered());
    return exchanges
        .byHash(rows == null ? groups : groups.filter(rows), sentKeys)
        .aggregate(finalKeys, merges, aggregate.ordered())
        .compute(results);
  }

  /** The aggregate's value, from its parts. */
  private Expression merged(AggregateFunction function, Expression value) {
    return switch (function) {
      case COUNT ->
          call("NOT_NULL", merge(AggregateFunction.SUM, partial(function, value)), term(0));
      case MIN, MAX, FIRST, LAST -> merge(function, partial(function, value));
      case SUM -> unlessSpoilt(value, merge(function, partial(function, value)));
      case AVERAGE ->
          unlessSpoilt(
              value,
              quotient(
                  merge(AggregateFunction.SUM, partial(AggregateFunction.SUM, value)),
                  merge(AggregateFunction.SUM, numbers(value))));
      case VARIANCE_POPULATION -> variance(value, 0);
      case VARIANCE_SAMPLE -> variance(value, 1);
      case STDDEV_POPULATION -> root(variance(value, 0));
      case STDDEV_SAMPLE -> root(variance(value, 1));
      case UNIQUE -> call("UNIQUE", distinctValues(value));
      case SORTED_UNIQUE -> call("SORTED_UNIQUE", distinctValues(value));
      case COUNT_DISTINCT ->
          distinctKey == null
              ? call("COUNT_DISTINCT", distinctValues(value))
              : merge(function, term(distinctKey));
      case PUSH, BIT_AND, BIT_OR, BIT_XOR, MEDIAN, PERCENTILE, INTERPOLATED_PERCENTILE ->
          throw new IllegalArgumentException(function + " needs the rows");
    };
  }

  /** One value that is no number makes its task's sum null, and must make the whole so. */
  private Expression unlessSpoilt(Expression value, Expression result) {
    return Expression.conditional(
        merge(AggregateFunction.MAX, isNull(partial(AggregateFunction.SUM, value))),
        Expression.NULL,
        result);
  }

  private Expression numbers(Expression value) {
    return partial(
        AggregateFunction.SUM,
        call("TO_NUMBER", call(ScalarOperator.NOT_EQUAL, value, Expression.NULL)));
  }

  private Expression distinctValues(Expression value) {
    return call("FLATTEN", merge(AggregateFunction.PUSH, partial(AggregateFunction.UNIQUE, value)));
  }

  /** Adds up each part's squares about the common mean, which avoids subtracting large numbers. */
  private Expression variance(Expression value, int lostDegrees) {
    Expression count = merge(AggregateFunction.SUM, numbers(value));
    Expression mean =
        quotient(merge(AggregateFunction.SUM, partial(AggregateFunction.SUM, value)), count);
    Expression parts =
        merge(
            AggregateFunction.PUSH,
            Expressions.array(
                numbers(value),
                partial(AggregateFunction.AVERAGE, value),
                partial(AggregateFunction.VARIANCE_POPULATION, value)));
    Variable part = exchanges.variable("part");
    IntFunction<Expression> field = index -> call(ScalarOperator.INDEX, term(part), term(index));
    Expression distance = call(ScalarOperator.SUBTRACT, field.apply(1), mean);
    Expression squares =
        call(
            ScalarOperator.MULTIPLY,
            field.apply(0),
            call(
                ScalarOperator.ADD,
                field.apply(2),
                call(ScalarOperator.MULTIPLY, distance, distance)));
    return unlessSpoilt(
        value,
        quotient(
            call("SUM", Expression.expand(parts, part, Expression.TRUE, squares)),
            call(ScalarOperator.SUBTRACT, count, term(lostDegrees))));
  }

  private static Expression root(Expression variance) {
    return Expression.conditional(isNull(variance), Expression.NULL, call("SQRT", variance));
  }

  private static Expression quotient(Expression dividend, Expression count) {
    return Expression.conditional(
        call(ScalarOperator.GREATER, count, term(0)),
        call(ScalarOperator.DIVIDE, dividend, count),
        Expression.NULL);
  }

  private Expression partial(AggregateFunction function, Expression argument) {
    return add(partials, function, argument);
  }

  private Expression merge(AggregateFunction function, Expression argument) {
    return add(merges, function, argument);
  }

  private Expression add(
      List<AggregateCall> calls, AggregateFunction function, Expression argument) {
    for (AggregateCall call : calls) {
      if (call.function() == function && call.argument().equals(argument)) {
        return term(call.variable());
      }
    }
    calls.add(new AggregateCall(exchanges.variable("part"), function, argument));
    return term(calls.getLast().variable());
  }
}
