package dev.quiver.functions;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import java.util.Locale;

/** One call of a built-in function that may warn or fail. */
public record FunctionInvocation(FunctionContext context, String function) {
  /** Warns, and lets the function go on. */
  public void warn(ErrorCode code, String problem) {
    context.warn(code, "in function '" + function + "()': " + problem);
  }

  /** Warns of an argument that the function cannot use, and lets it go on. */
  public void warnOfArgument(String problem) {
    warn(ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, problem);
  }

  /** Warns. Throwing the result ends the call with null. */
  public RuntimeException reject(ErrorCode code, String problem) {
    warn(code, problem);
    return new Rejected();
  }

  /**
   * Warns of an argument that the function cannot use. Throwing the result ends the call with null.
   */
  public RuntimeException reject(String problem) {
    return reject(ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, problem);
  }

  /** An error that ends the query. */
  public AqlException fail(ErrorCode code, String problem) {
    return new AqlException(code, "in function '" + function + "()': " + problem);
  }

  /** The value as that kind; another kind ends the call with null and a warning. */
  public <T extends Value> T expect(Class<T> kind, Value value) {
    return expect(kind, value, ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH);
  }

  /** As {@link #expect(Class, Value)}, with another code for the warning. */
  public <T extends Value> T expect(Class<T> kind, Value value, ErrorCode code) {
    if (!kind.isInstance(value)) {
      String expected = kind.getSimpleName().replace("Value", "").toLowerCase(Locale.ROOT);
      throw reject(
          code,
          "invalid argument type: expected "
              + expected
              + ", got "
              + value.type().name().toLowerCase(Locale.ROOT));
    }
    return kind.cast(value);
  }

  /** The elements as numbers; anything else among them ends the call with null and a warning. */
  public double[] numbers(ArrayValue array) {
    double[] numbers = new double[array.size()];
    for (int index = 0; index < numbers.length; index++) {
      numbers[index] = expect(NumberValue.class, array.get(index)).asDouble();
    }
    return numbers;
  }

  /** Unwinds a call that has warned. Dirty data can do so on each row, so it has no stack trace. */
  static final class Rejected extends RuntimeException {
    Rejected() {
      super(null, null, false, false);
    }
  }
}
