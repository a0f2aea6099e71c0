package dev.quiver.formats.input;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A type that the user gives a column, under arangoimport's names. */
public enum AttributeType {
  NULL,
  BOOLEAN,
  NUMBER,
  STRING;

  private static final Pattern NUMERAL =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

  /** Unlike AQL's casts, this refuses what it cannot convert. */
  public Value cast(String name, Value value) {
    if (value.isNull()) {
      return value;
    }
    Value cast =
        switch (this) {
          case NULL -> Value.NULL;
          case STRING -> Value.of(Casts.toText(value));
          case NUMBER -> value instanceof NumberValue ? value : number(Casts.toText(value).strip());
          case BOOLEAN ->
              switch (Casts.toText(value).strip().toLowerCase(Locale.ROOT)) {
                case "true", "t", "yes", "y", "1" -> BooleanValue.TRUE;
                case "false", "f", "no", "n", "0" -> BooleanValue.FALSE;
                default -> null;
              };
        };
    if (cast == null) {
      throw new AqlException(
          ErrorCode.TYPE_ERROR,
          name
              + " is "
              + value
              + ", which is not a "
              + name().toLowerCase(Locale.ROOT)
              + "; --null names a text that means null");
    }
    return cast;
  }

  private static @Nullable Value number(String text) {
    if (!NUMERAL.matcher(text).matches()) {
      return null;
    }
    try {
      return Value.of(Long.parseLong(text));
    } catch (NumberFormatException _) {
      double number = Double.parseDouble(text);
      return Double.isFinite(number) ? Value.of(number) : null;
    }
  }
}
