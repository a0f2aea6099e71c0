package dev.quiver.frontend.expression;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.Effect;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.TypedKernel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;

/**
 * A function that neither warns nor fails. A search evaluates parts of conditions ahead of their
 * place, where they still stand and say what they have to.
 */
public record QuietFunction(ScalarFunction function) implements ScalarFunction {
  public static Expression throughout(Expression expression) {
    return expression.transform(
        node ->
            node.form() instanceof ExpressionKind.Call(ScalarFunction called)
                    && called.canWarnOrFail()
                    && node.effect() != Effect.NONE
                ? Expression.of(
                    new ExpressionKind.Call(new QuietFunction(called)), node.arguments())
                : node);
  }

  public static Expression undo(Expression expression) {
    return expression.transform(
        node ->
            node.form() instanceof ExpressionKind.Call(QuietFunction(ScalarFunction called))
                ? Expression.of(new ExpressionKind.Call(called), node.arguments())
                : node);
  }

  /** Not the function's own, by which its kernel, which warns, would be found. */
  @Override
  public String name() {
    return "QUIET " + function.name();
  }

  @Override
  public Purity purity() {
    return function.purity();
  }

  @Override
  public TypedKernel kernel() {
    return function.kernel();
  }

  @Override
  public boolean canWarnOrFail() {
    return false;
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    try {
      return function.call(new SilentContext(context), arguments);
    } catch (AqlException e) {
      if (e.code() == ErrorCode.QUERY_KILLED || e.code() == ErrorCode.RESOURCE_LIMIT) {
        throw e;
      }
      return Value.NULL;
    }
  }

  private record SilentContext(FunctionContext context) implements FunctionContext {
    @Override
    public void warn(ErrorCode code, String message) {}

    @Override
    public void checkCancelled() {
      context.checkCancelled();
    }

    @Override
    public void checkAllocation(long bytes) {
      context.checkAllocation(bytes);
    }

    @Override
    public DatabaseView database() {
      return context.database();
    }
  }
}
