package dev.quiver.functions;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import java.util.List;
import java.util.function.Function;

/** A function that the embedding program registered. */
record UserFunction(String name, Purity purity, Function<List<Value>, Value> body)
    implements ScalarFunction {
  @Override
  public boolean canWarnOrFail() {
    return true;
  }

  /** It has no way to warn, only to fail. */
  @Override
  public Effect effect() {
    return ScalarFunction.super.effect().and(Effect.FAILS);
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    try {
      return body.apply(List.of(arguments));
    } catch (RuntimeException | StackOverflowError e) {
      throw new AqlException(
          ErrorCode.FUNCTION_RUNTIME_ERROR, "user function " + name + "() failed: " + e, null, e);
    }
  }
}
