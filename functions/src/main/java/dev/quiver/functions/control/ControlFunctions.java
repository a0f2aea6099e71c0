package dev.quiver.functions.control;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarFunction.Purity;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Functions that choose among values or act on the query itself. */
final class ControlFunctions implements FunctionFamily {
  private static final long NAP_NANOSECONDS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final int MAX_INDIRECTIONS = 100;

  private ControlFunctions() {}

  @AqlFunction(
      name = "NOT_NULL",
      kernel = TypedKernel.NOT_NULL,
      summary = "The first argument that is not null.",
      example = "NOT_NULL(null, 0, 1)")
  static Value notNull(Value first, Value... more) {
    return firstThat(value -> !value.isNull(), first, more);
  }

  @AqlFunction(
      name = "FIRST_LIST",
      summary = "The first argument that is an array, or null.",
      example = "FIRST_LIST(1, [2], [3])")
  static Value firstList(Value first, Value... more) {
    return firstThat(ArrayValue.class::isInstance, first, more);
  }

  @AqlFunction(
      name = "FIRST_DOCUMENT",
      summary = "The first argument that is an object, or null.",
      example = "FIRST_DOCUMENT(1, {a: 2})")
  static Value firstDocument(Value first, Value... more) {
    return firstThat(ObjectValue.class::isInstance, first, more);
  }

  @AqlFunction(
      name = "IN_RANGE",
      summary = "Whether a value lies between two others, of any type.",
      example = "IN_RANGE(5, 1, 5, true, false)")
  static boolean inRange(
      Value value, Value low, Value high, BooleanValue includeLow, BooleanValue includeHigh) {
    return (includeLow.value() ? ScalarOperator.LESS_OR_EQUAL : ScalarOperator.LESS)
            .test(low, value)
        && (includeHigh.value() ? ScalarOperator.LESS_OR_EQUAL : ScalarOperator.LESS)
            .test(value, high);
  }

  @AqlFunction(
      name = "MIN_MATCH",
      summary = "Whether enough conditions hold. The last argument says how many.",
      example = "MIN_MATCH(1 > 0, 1 > 2, 2 > 0, 2)")
  static boolean minMatch(FunctionInvocation call, Value condition, Value next, Value... more) {
    List<Value> arguments = new ArrayList<>(List.of(condition, next));
    arguments.addAll(Arrays.asList(more));
    long needed = call.expect(NumberValue.class, arguments.removeLast()).asLong();
    return arguments.stream().filter(Casts::toBoolean).count() >= needed;
  }

  @AqlFunction(
      name = "CALL",
      summary = "Calls a built-in or user function by its name.",
      example = "CALL('UPPER', 'abc')",
      purity = Purity.VOLATILE)
  static Value call(FunctionInvocation call, Value name, Value... arguments) {
    ScalarFunction function = resolve(call, name, arguments.length);
    Value[] passed = arguments;
    // CALL and APPLY can call each other. A loop keeps a long chain of them off the stack.
    for (int depth = 0;
        function.name().equals("CALL") || function.name().equals("APPLY");
        depth++) {
      if (depth == MAX_INDIRECTIONS) {
        throw call.fail(ErrorCode.TOO_MUCH_NESTING, "too many indirect calls");
      }
      Value target = passed[0];
      passed =
          function.name().equals("CALL")
              ? Arrays.copyOfRange(passed, 1, passed.length)
              : spread(call, passed.length > 1 ? passed[1] : ArrayValue.EMPTY);
      function = resolve(call, target, passed.length);
    }
    return function.call(call.context(), passed);
  }

  @AqlFunction(
      name = "APPLY",
      summary = "As CALL, with the arguments in an array.",
      example = "APPLY('LEFT', ['abc', 2])",
      purity = Purity.VOLATILE)
  static Value apply(FunctionInvocation call, Value name, Optional<Value> arguments) {
    return call(call, name, spread(call, arguments.orElse(ArrayValue.EMPTY)));
  }

  @AqlFunction(
      name = "ASSERT",
      summary =
          "True if the condition holds; else the query fails with error 1593 and the message.",
      example = "ASSERT(1 < 2, 'out of order')",
      purity = Purity.VOLATILE)
  static boolean require(boolean condition, StringValue message) {
    if (!condition) {
      throw new AqlException(ErrorCode.USER_ASSERT, message.value());
    }
    return true;
  }

  @AqlFunction(
      name = "WARN",
      summary =
          "Whether the condition holds. If not, the query gets warning 1594 with the message.",
      example = "WARN(1 < 2, 'out of order')",
      purity = Purity.VOLATILE)
  static boolean warn(FunctionInvocation call, boolean condition, StringValue message) {
    if (!condition) {
      call.context().warn(ErrorCode.USER_WARN, message.value());
    }
    return condition;
  }

  @AqlFunction(
      name = "FAIL",
      summary = "Ends the query with error 1569.",
      example = "1 < 2 ? 'fine' : FAIL('out of order')",
      purity = Purity.VOLATILE)
  static Value fail(FunctionInvocation call, Optional<String> reason) {
    throw call.fail(ErrorCode.FAIL_CALLED, reason.orElse("called"));
  }

  @AqlFunction(
      name = "SLEEP",
      summary = "Waits, then gives null.",
      example = "SLEEP(0.001)",
      purity = Purity.VOLATILE)
  static Value sleep(FunctionInvocation call, NumberValue seconds) {
    if (seconds.asDouble() < 0) {
      throw call.reject("the time must not be negative");
    }
    long duration = (long) (seconds.asDouble() * 1e9);
    long start = System.nanoTime();
    for (long left = duration; left > 0; left = duration - (System.nanoTime() - start)) {
      call.context().checkCancelled();
      LockSupport.parkNanos(Math.min(left, NAP_NANOSECONDS));
    }
    return Value.NULL;
  }

  @AqlFunction(
      name = "NOOPT",
      summary = "Its argument, hidden from the planner.",
      example = "NOOPT(1 + 1)",
      purity = Purity.VOLATILE)
  static Value noOptimization(Value value) {
    return value;
  }

  @AqlFunction(
      name = "NOEVAL",
      summary = "Its argument, not folded while planning.",
      example = "NOEVAL(1 + 1)",
      purity = Purity.STABLE)
  static Value noEvaluation(Value value) {
    return value;
  }

  @AqlFunction(
      name = "PASSTHRU",
      aliases = "V8",
      summary = "Its argument.",
      example = "PASSTHRU(1 + 1)")
  static Value passThrough(Value value) {
    return value;
  }

  private static Value[] spread(FunctionInvocation call, Value arguments) {
    return call.expect(ArrayValue.class, arguments).elements().toArray(Value[]::new);
  }

  private static ScalarFunction resolve(FunctionInvocation call, Value name, int argumentCount) {
    if (!(name instanceof StringValue(String text))) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, "a function name must be a string");
    }
    return call.context().database().functions().resolve(text, argumentCount);
  }

  private static Value firstThat(Predicate<Value> wanted, Value first, Value[] more) {
    if (wanted.test(first)) {
      return first;
    }
    for (Value value : more) {
      if (wanted.test(value)) {
        return value;
      }
    }
    return Value.NULL;
  }
}
