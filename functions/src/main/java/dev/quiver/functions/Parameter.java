package dev.quiver.functions;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;
import java.util.Optional;

/** One argument of a built-in function, and how a value becomes what its method takes. */
record Parameter(String name, Conversion conversion, Class<?> type, boolean optional) {
  enum Conversion {
    NONE,
    TEXT,
    LONG,
    DOUBLE,
    BOOLEAN,
    CHECK,
    REST
  }

  static Parameter of(java.lang.reflect.Parameter declared) {
    boolean optional = declared.getType() == Optional.class;
    Class<?> type =
        optional
            ? (Class<?>)
                ((ParameterizedType) declared.getParameterizedType()).getActualTypeArguments()[0]
            : declared.getType();
    Conversion conversion =
        switch (type.getSimpleName()) {
          case "Value" -> Conversion.NONE;
          case "Value[]" -> Conversion.REST;
          case "String" -> Conversion.TEXT;
          case "long", "Long" -> Conversion.LONG;
          case "double", "Double" -> Conversion.DOUBLE;
          case "boolean", "Boolean" -> Conversion.BOOLEAN;
          default -> Conversion.CHECK;
        };
    return new Parameter(declared.getName(), conversion, type, optional);
  }

  boolean isRest() {
    return conversion == Conversion.REST;
  }

  /** What the method takes for the argument at this position, which may be past the last. */
  Object convert(FunctionInvocation call, Value[] arguments, int position, ErrorCode wrongType) {
    if (optional && position >= arguments.length) {
      return Optional.empty();
    }
    Object converted =
        switch (conversion) {
          case NONE -> arguments[position];
          case TEXT -> Casts.toText(arguments[position]);
          case LONG -> Casts.toLong(arguments[position]);
          case DOUBLE -> Casts.toDouble(arguments[position]);
          case BOOLEAN -> Casts.toBoolean(arguments[position]);
          case CHECK -> call.expect(type.asSubclass(Value.class), arguments[position], wrongType);
          case REST ->
              Arrays.copyOfRange(arguments, Math.min(position, arguments.length), arguments.length);
        };
    return optional ? Optional.of(converted) : converted;
  }
}
