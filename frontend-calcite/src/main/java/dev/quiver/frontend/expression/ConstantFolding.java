package dev.quiver.frontend.expression;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes expressions over literals while planning. A call that warns, fails, or takes much time
 * or memory is left for the run, which may never reach it.
 */
public final class ConstantFolding {
  private static final long MAX_BYTES = 1 << 20;
  private static final int MAX_CANCELLATION_CHECKS = 64;

  private ConstantFolding() {}

  /** Folds one node whose arguments are folded already; gives the same instance if it cannot. */
  public static Expression fold(Expression expression) {
    List<Expression> arguments = expression.arguments();
    if (expression.form() == ExpressionKind.Plain.AND
        || expression.form() == ExpressionKind.Plain.OR) {
      return logic(expression);
    }
    if (expression.form() == ExpressionKind.Plain.CONDITIONAL) {
      Value condition = arguments.getFirst().value();
      return condition == null ? expression : arguments.get(Casts.toBoolean(condition) ? 1 : 2);
    }
    for (Expression argument : arguments) {
      if (argument.value() == null) {
        return expression;
      }
    }
    Value[] values = new Value[arguments.size()];
    for (int index = 0; index < values.length; index++) {
      values[index] = Objects.requireNonNull(arguments.get(index).value());
    }
    Value result =
        switch (expression.form()) {
          case ExpressionKind.Attribute(String name) -> values[0].attribute(name);
          case ExpressionKind.Call(ScalarFunction function) -> call(function, values);
          case ExpressionKind.Plain.ARRAY -> ArrayValue.of(values);
          case ExpressionKind.Plain.OBJECT -> object(values);
          default -> null;
        };
    return result == null ? expression : Expression.literal(result);
  }

  /** Drops operands that cannot be the result, and joins nested chains of the same operator. */
  private static Expression logic(Expression expression) {
    boolean decisive = expression.form() == ExpressionKind.Plain.OR;
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : expression.arguments()) {
      if (!operands.isEmpty() && operands.getLast().value() instanceof Value last) {
        if (Casts.toBoolean(last) == decisive) {
          break;
        }
        operands.removeLast();
      }
      operands.addAll(operand.form() == expression.form() ? operand.arguments() : List.of(operand));
    }
    return operands.equals(expression.arguments())
        ? expression
        : decisive ? Expression.or(operands) : Expression.and(operands);
  }

  private static @Nullable Value object(Value[] members) {
    Map<String, Value> attributes = new LinkedHashMap<>();
    for (int index = 0; index < members.length; index += 2) {
      if (attributes.put(Casts.toText(members[index]), members[index + 1]) != null) {
        return null;
      }
    }
    return ObjectValue.of(attributes);
  }

  private static @Nullable Value call(ScalarFunction function, Value[] arguments) {
    if (function.purity() != ScalarFunction.Purity.PURE || function == ScalarOperator.RANGE) {
      return null;
    }
    try {
      return function.call(new Attempt(), arguments);
    } catch (AqlException _) {
      return null;
    }
  }

  /** Ends a call at the first sign that it belongs in the run. */
  private static final class Attempt implements FunctionContext {
    private int checks;

    @Override
    public void warn(ErrorCode code, String message) {
      throw new AqlException(code, message);
    }

    @Override
    public void checkCancelled() {
      if (++checks > MAX_CANCELLATION_CHECKS) {
        throw tooMuch();
      }
    }

    @Override
    public void checkAllocation(long bytes) {
      if (bytes > MAX_BYTES) {
        throw tooMuch();
      }
    }

    @Override
    public DatabaseView database() {
      throw tooMuch();
    }

    private static AqlException tooMuch() {
      return new AqlException(ErrorCode.RESOURCE_LIMIT, "too much work for the planner");
    }
  }
}
