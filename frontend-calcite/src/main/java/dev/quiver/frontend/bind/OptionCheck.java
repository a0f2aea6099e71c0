package dev.quiver.frontend.bind;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.List;
import java.util.function.Predicate;

/** Which values an option takes, in words and as a test. */
public record OptionCheck(String expected, Predicate<Value> test) {
  public static final OptionCheck FLAG =
      new OptionCheck("true or false", BooleanValue.class::isInstance);
  public static final OptionCheck TEXT = new OptionCheck("a string", StringValue.class::isInstance);

  static final OptionCheck COUNT =
      new OptionCheck(
          "a number from 0", value -> value instanceof NumberValue number && number.asLong() >= 0);
  public static final OptionCheck NAMES =
      new OptionCheck(
          "a name or an array of names",
          value ->
              value instanceof StringValue
                  || (value instanceof ArrayValue names
                      && names.size() > 0
                      && names.elements().stream().allMatch(StringValue.class::isInstance)));

  public static OptionCheck oneOf(String... words) {
    return new OptionCheck(
        "one of " + String.join(", ", words),
        value -> value instanceof StringValue(String word) && List.of(words).contains(word));
  }
}
