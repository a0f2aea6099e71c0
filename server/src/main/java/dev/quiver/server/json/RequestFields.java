package dev.quiver.server.json;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.time.Duration;
import java.util.List;

/**
 * Reads an object of a request. A null attribute counts as missing, as drivers send them so; one of
 * the wrong type is refused.
 *
 * @param mistake the error for a wrong type, in which ArangoDB's routes differ
 */
public record RequestFields(ObjectValue object, ErrorCode mistake) {
  public Value get(String name) {
    return object.attribute(name);
  }

  public boolean has(String name) {
    return !get(name).isNull();
  }

  public boolean flag(String name, boolean otherwise) {
    return switch (get(name)) {
      case NullValue _ -> otherwise;
      case BooleanValue(boolean truth) -> truth;
      default -> throw wrong(name, "true or false");
    };
  }

  /** A number that is not negative. */
  public double amount(String name, double otherwise) {
    return switch (get(name)) {
      case NullValue _ -> otherwise;
      case NumberValue number when Casts.toDouble(number) >= 0 -> Casts.toDouble(number);
      default -> throw wrong(name, "a number that is not negative");
    };
  }

  /** A number of seconds; one beyond a century counts as a century. */
  public Duration seconds(String name, Duration otherwise) {
    return has(name)
        ? Duration.ofNanos((long) Math.ceil(Math.min(amount(name, 0), 3e9) * 1e9))
        : otherwise;
  }

  public String text(String name) {
    if (get(name) instanceof StringValue(String text)) {
      return text;
    }
    throw wrong(name, "a string");
  }

  /** One string, or an array of them. */
  public List<String> texts(String name) {
    List<Value> given =
        get(name) instanceof ArrayValue array
            ? array.elements()
            : has(name) ? List.of(get(name)) : List.of();
    if (!given.stream().allMatch(StringValue.class::isInstance)) {
      throw wrong(name, "a string or an array of strings");
    }
    return given.stream().map(Casts::toText).toList();
  }

  public RequestFields nested(String name) {
    return switch (get(name)) {
      case NullValue _ -> new RequestFields(ObjectValue.EMPTY, mistake);
      case ObjectValue inner -> new RequestFields(inner, mistake);
      default -> throw wrong(name, "an object");
    };
  }

  public AqlException wrong(String name, String expected) {
    return new AqlException(mistake, "expecting " + expected + " for '" + name + "'");
  }
}
