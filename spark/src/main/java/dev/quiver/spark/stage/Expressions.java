package dev.quiver.spark.stage;

import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.Variable;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.spark.task.Trees;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Short ways to write the expressions that stages add to a plan. */
final class Expressions {
  static final Expression NULL = new Expression.Literal(Value.NULL);

  private Expressions() {}

  static Expression term(Variable variable) {
    return new Expression.Reference(variable);
  }

  static Expression term(long number) {
    return new Expression.Literal(Value.of(number));
  }

  static Expression term(Variable object, String attribute) {
    return new Expression.Attribute(term(object), attribute);
  }

  static Expression call(ScalarOperator operator, Expression... operands) {
    return new Expression.Call(operator, List.of(operands));
  }

  static Expression call(String function, Expression... operands) {
    return new Expression.Call(FunctionCatalog.builtIn(function), List.of(operands));
  }

  static Expression array(Expression... elements) {
    return new Expression.ArrayOf(List.of(elements));
  }

  static Expression all(List<Expression> conditions) {
    return conditions.size() == 1 ? conditions.getFirst() : new Expression.And(conditions);
  }

  static Expression isNull(Expression value) {
    return call(ScalarOperator.EQUAL, value, NULL);
  }

  static List<Variable> variables(List<Assignment> assignments) {
    return assignments.stream().map(Assignment::variable).toList();
  }

  /** The expression, with values in place of variables. */
  static Expression substitute(
      Expression expression, Function<Variable, @Nullable Expression> values) {
    return Trees.replace(
        expression,
        Expression.class,
        node ->
            node instanceof Expression.Reference(Variable variable)
                    && values.apply(variable) instanceof Expression value
                ? value
                : node);
  }
}
