package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate, and the variable that takes its result.
 *
 * @param ordered whether the order of the rows shows in the result, to whoever reads it
 * @param ranking for a PUSH of which only the best elements are read; the others may be left out
 */
public record AggregateCall(
    Variable variable,
    AggregateFunction function,
    Expression argument,
    boolean ordered,
    @Nullable Ranking ranking) {
  public AggregateCall(
      Variable variable, AggregateFunction function, Expression argument, boolean ordered) {
    this(variable, function, argument, ordered, null);
  }

  public AggregateCall(Variable variable, AggregateFunction function, Expression argument) {
    this(
        variable,
        function,
        argument,
        function == AggregateFunction.PUSH || function == AggregateFunction.FIRST);
  }

  public static AggregateCall count(Variable variable) {
    return new AggregateCall(variable, AggregateFunction.COUNT, Expression.NULL);
  }

  public AggregateCall map(UnaryOperator<Expression> rewrite) {
    return new AggregateCall(variable, function, rewrite.apply(argument), ordered, ranking);
  }

  @Override
  public String toString() {
    String call = function + "(" + (function == AggregateFunction.COUNT ? "" : argument) + ")";
    return variable + " = " + call + (ranking == null ? "" : " TOP " + ranking.limit());
  }

  /**
   * An element is outranked if {@code limit} others sort strictly before it by the attribute path.
   */
  public record Ranking(List<String> path, boolean descending, int limit) {
    public static final int LARGEST_LIMIT = 32;
  }
}
