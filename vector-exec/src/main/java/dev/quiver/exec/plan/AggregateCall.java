package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * One aggregate, and the variable that takes its result.
 *
 * @param ordered whether the order of the rows shows in the result, to whoever reads it
 * @param rankings for a PUSH of which only the best elements are read: one that all of them outrank
 *     may be left out
 * @param percent for a percentile
 */
public record AggregateCall(
    Variable variable,
    AggregateFunction function,
    Expression argument,
    boolean ordered,
    List<Ranking> rankings,
    double percent) {
  public AggregateCall(
      Variable variable, AggregateFunction function, Expression argument, boolean ordered) {
    this(variable, function, argument, ordered, List.of(), 0);
  }

  public AggregateCall(Variable variable, AggregateFunction function, Expression argument) {
    this(
        variable,
        function,
        argument,
        function == AggregateFunction.PUSH
            || function == AggregateFunction.FIRST
            || function == AggregateFunction.LAST);
  }

  public static AggregateCall count(Variable variable) {
    return new AggregateCall(variable, AggregateFunction.COUNT, Expression.NULL);
  }

  public AggregateCall map(UnaryOperator<Expression> rewrite) {
    return new AggregateCall(
        variable, function, rewrite.apply(argument), ordered, rankings, percent);
  }

  @Override
  public String toString() {
    String call = function + "(" + (function == AggregateFunction.COUNT ? "" : argument) + ")";
    return variable
        + " = "
        + call
        + rankings.stream().map(ranking -> " TOP " + ranking.limit()).collect(Collectors.joining());
  }

  /**
   * An element is outranked if it fails the filter, or if {@code limit} others pass it and sort
   * strictly before it. Both expressions read only {@code element}.
   */
  public record Ranking(Variable element, Expression filter, SortKey key, int limit) {
    public static final int LARGEST_LIMIT = 32;
  }
}
