package dev.quiver.functions;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;

/** The operators that evaluate all their operands. */
public enum ScalarOperator implements ScalarFunction {
  EQUAL("=="),
  NOT_EQUAL("!="),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  IN("IN"),
  NOT_IN("NOT IN"),
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  MODULO("%"),
  NEGATE("-"),
  PLUS("+"),
  NOT("!"),
  INDEX("[]"),
  RANGE("..");

  private final String symbol;

  ScalarOperator(String symbol) {
    this.symbol = symbol;
  }

  /** The operator as a query spells it. */
  public String symbol() {
    return symbol;
  }

  @Override
  public Purity purity() {
    return Purity.PURE;
  }

  @Override
  public boolean canWarnOrFail() {
    return this == DIVIDE || this == MODULO || this == RANGE;
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    Value left = arguments[0];
    return switch (this) {
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, IN, NOT_IN ->
          Value.of(test(left, arguments[1]));
      case ADD -> Value.of(Casts.toDouble(left) + Casts.toDouble(arguments[1]));
      case SUBTRACT -> Value.of(Casts.toDouble(left) - Casts.toDouble(arguments[1]));
      case MULTIPLY -> Value.of(Casts.toDouble(left) * Casts.toDouble(arguments[1]));
      case DIVIDE, MODULO -> divide(context, Casts.toDouble(left), Casts.toDouble(arguments[1]));
      case NEGATE ->
          left instanceof LongValue(long number) && number != Long.MIN_VALUE
              ? Value.of(-number)
              : Value.of(-Casts.toDouble(left));
      case PLUS -> left instanceof NumberValue ? left : Value.of(Casts.toDouble(left));
      case NOT -> Value.of(!Casts.toBoolean(left));
      case INDEX -> index(left, arguments[1]);
      case RANGE -> IntegerRange.of(context, Casts.toLong(left), Casts.toLong(arguments[1]));
    };
  }

  /** The result of a comparison, from {@link #EQUAL} to {@link #NOT_IN}. */
  public boolean test(Value left, Value right) {
    return switch (this) {
      case EQUAL -> ValueOrder.equal(left, right);
      case NOT_EQUAL -> !ValueOrder.equal(left, right);
      case LESS -> ValueOrder.compare(left, right) < 0;
      case LESS_OR_EQUAL -> ValueOrder.compare(left, right) <= 0;
      case GREATER -> ValueOrder.compare(left, right) > 0;
      case GREATER_OR_EQUAL -> ValueOrder.compare(left, right) >= 0;
      case IN -> right instanceof ArrayValue array && position(array, left) >= 0;
      case NOT_IN -> right instanceof ArrayValue array && position(array, left) < 0;
      default -> throw new IllegalStateException(this + " is not a comparison");
    };
  }

  /** The position of the first element that equals {@code wanted}, or -1. */
  public static int position(ArrayValue array, Value wanted) {
    CancellationScope.poll(array.size());
    for (int index = 0; index < array.size(); index++) {
      if (ValueOrder.equal(wanted, array.get(index))) {
        return index;
      }
    }
    return -1;
  }

  private Value divide(FunctionContext context, double dividend, double divisor) {
    if (divisor == 0) {
      context.warn(ErrorCode.DIVISION_BY_ZERO, "division by zero");
      return Value.NULL;
    }
    return Value.of(this == DIVIDE ? dividend / divisor : dividend % divisor);
  }

  private static Value index(Value container, Value key) {
    if (container instanceof ArrayValue array) {
      long position =
          switch (key) {
            case NumberValue number -> number.asLong();
            case StringValue(String text) -> parsePosition(text);
            default -> Long.MAX_VALUE;
          };
      long fromStart = position < 0 ? position + array.size() : position;
      return fromStart >= 0 && fromStart < array.size() ? array.get((int) fromStart) : Value.NULL;
    }
    return switch (key) {
      case StringValue(String name) -> container.attribute(name);
      case NumberValue number -> container.attribute(Long.toString(number.asLong()));
      default -> Value.NULL;
    };
  }

  /** The integer that the text spells, or else a position that no array has. */
  private static long parsePosition(String text) {
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    boolean integer = text.length() > start && text.length() < 19;
    for (int index = start; integer && index < text.length(); index++) {
      integer = text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }
    return integer ? Long.parseLong(text) : Long.MAX_VALUE;
  }
}
