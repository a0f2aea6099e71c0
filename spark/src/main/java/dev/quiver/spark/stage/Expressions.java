package dev.quiver.spark.stage;

import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Trees;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Short ways to write the expressions that stages add to a plan. */
final class Expressions {
  private Expressions() {}

  static Expression term(Variable variable) {
    return Expression.reference(variable);
  }

  static Expression term(long number) {
    return Expression.literal(Value.of(number));
  }

  static Expression term(Variable object, String attribute) {
    return term(object).attribute(attribute);
  }

  static Expression array(Expression... elements) {
    return Expression.array(List.of(elements));
  }

  static Expression isNull(Expression value) {
    return Expression.call(ScalarOperator.EQUAL, value, Expression.NULL);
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
            node instanceof Expression part
                    && part.variable() instanceof Variable variable
                    && values.apply(variable) instanceof Expression value
                ? value
                : node);
  }
}
