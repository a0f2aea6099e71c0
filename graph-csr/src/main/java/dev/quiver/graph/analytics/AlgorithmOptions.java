package dev.quiver.graph.analytics;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.graph.Direction;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options of one call of an algorithm, checked as they are read. */
record AlgorithmOptions(Algorithm algorithm, Value values) {
  AlgorithmOptions {
    if (values instanceof ObjectValue object) {
      for (String name : object.shape().names()) {
        if (!algorithm.options().contains(name)) {
          throw new AqlException(
              ErrorCode.BAD_PARAMETER,
              algorithm
                  + "() has no option '"
                  + name
                  + "'"
                  + (algorithm.options().isEmpty()
                      ? ""
                      : "; it has " + String.join(", ", algorithm.options())));
        }
      }
    } else if (!values.isNull()) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "the options of " + algorithm + "() must be an object");
    }
  }

  double number(String name, double fallback, double most) {
    Value value = values.attribute(name);
    if (value instanceof NumberValue number
        && number.asDouble() >= 0
        && number.asDouble() <= most) {
      return number.asDouble();
    }
    if (value.isNull()) {
      return fallback;
    }
    throw invalid(
        name,
        most == Double.MAX_VALUE
            ? "a number that is not negative"
            : "a number from 0 to " + Value.of(most));
  }

  int iterations(int fallback) {
    return (int) number("maxIterations", fallback, Double.MAX_VALUE);
  }

  @Nullable String text(String name) {
    return switch (values.attribute(name)) {
      case StringValue(String text) -> text;
      case NullValue _ -> null;
      default -> throw invalid(name, "a string");
    };
  }

  Direction direction() {
    String name = Objects.requireNonNullElse(text("direction"), "outbound");
    return Arrays.stream(Direction.values())
        .filter(direction -> direction.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> invalid("direction", "\"outbound\", \"inbound\" or \"any\""));
  }

  AqlException invalid(String name, String expected) {
    return new AqlException(
        ErrorCode.BAD_PARAMETER,
        "the option '"
            + name
            + "' of "
            + algorithm
            + "() must be "
            + expected
            + ", not "
            + values.attribute(name));
  }
}
