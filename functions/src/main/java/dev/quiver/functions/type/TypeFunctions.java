package dev.quiver.functions.type;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.TypedKernel;
import java.util.Locale;

/** Type checks and casts. */
final class TypeFunctions implements FunctionFamily {
  private TypeFunctions() {}

  @AqlFunction(
      name = "TO_BOOL",
      kernel = TypedKernel.TO_BOOL,
      summary = "False for null, false, 0 and the empty string; true for all else.",
      example = "TO_BOOL([])")
  static boolean toBool(boolean value) {
    return value;
  }

  @AqlFunction(
      name = "TO_NUMBER",
      kernel = TypedKernel.TO_NUMBER,
      summary = "The number that a value stands for, or 0.",
      example = "TO_NUMBER(' 1.5 ')")
  static Value toNumber(Value value) {
    return value instanceof NumberValue ? value : Value.of(Casts.toDouble(value));
  }

  @AqlFunction(
      name = "TO_STRING",
      kernel = TypedKernel.TO_STRING,
      summary = "A string as it is, the empty string for null, and JSON for all else.",
      example = "TO_STRING([1, 'a'])")
  static String toText(String value) {
    return value;
  }

  @AqlFunction(
      name = "TO_ARRAY",
      aliases = "TO_LIST",
      summary =
          "An array as it is, an object's values, no elements for null, else an array of the"
              + " value.",
      example = "TO_ARRAY({a: 1, b: 2})")
  static Value toArray(Value value) {
    return switch (value) {
      case NullValue _ -> ArrayValue.EMPTY;
      case ArrayValue array -> array;
      case ObjectValue object -> new ArrayValue(object.values());
      default -> ArrayValue.of(value);
    };
  }

  @AqlFunction(
      name = "IS_NULL",
      kernel = TypedKernel.IS_NULL,
      summary = "Whether a value is null.",
      example = "IS_NULL({}.a)")
  static boolean isNull(Value value) {
    return value.isNull();
  }

  @AqlFunction(
      name = "IS_BOOL",
      kernel = TypedKernel.IS_BOOL,
      summary = "Whether a value is true or false.",
      example = "IS_BOOL(0)")
  static boolean isBool(Value value) {
    return value instanceof BooleanValue;
  }

  @AqlFunction(
      name = "IS_NUMBER",
      kernel = TypedKernel.IS_NUMBER,
      summary = "Whether a value is a number.",
      example = "IS_NUMBER('1')")
  static boolean isNumber(Value value) {
    return value instanceof NumberValue;
  }

  @AqlFunction(
      name = "IS_STRING",
      kernel = TypedKernel.IS_STRING,
      summary = "Whether a value is a string.",
      example = "IS_STRING('')")
  static boolean isString(Value value) {
    return value instanceof StringValue;
  }

  @AqlFunction(
      name = "IS_ARRAY",
      kernel = TypedKernel.IS_ARRAY,
      aliases = "IS_LIST",
      summary = "Whether a value is an array.",
      example = "IS_ARRAY(1..3)")
  static boolean isArray(Value value) {
    return value instanceof ArrayValue;
  }

  @AqlFunction(
      name = "IS_OBJECT",
      kernel = TypedKernel.IS_OBJECT,
      aliases = "IS_DOCUMENT",
      summary = "Whether a value is an object.",
      example = "IS_OBJECT({})")
  static boolean isObject(Value value) {
    return value instanceof ObjectValue;
  }

  @AqlFunction(
      name = "TYPENAME",
      kernel = TypedKernel.TYPENAME,
      summary = "The name of a value's type: null, bool, number, string, array or object.",
      example = "TYPENAME(true)")
  static String typeName(Value value) {
    return value.type().name().toLowerCase(Locale.ROOT);
  }
}
