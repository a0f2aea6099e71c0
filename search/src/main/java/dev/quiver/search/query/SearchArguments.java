package dev.quiver.search.query;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.List;

/**
 * The values that a search function is given. A wrong one is error 10, as in ArangoDB.
 *
 * @param skipped how many arguments the call has before these
 */
record SearchArguments(String function, List<Value> values, int skipped) {
  static AqlException invalid(String problem) {
    return new AqlException(ErrorCode.BAD_PARAMETER, "invalid SEARCH condition: " + problem);
  }

  AqlException wrong(String problem) {
    return invalid("in " + function + "(), " + problem);
  }

  AqlException wrong(int index, String expected) {
    return wrong(
        "argument " + (skipped + index + 1) + " must be " + expected + ", not " + get(index));
  }

  int size() {
    return values.size();
  }

  Value get(int index) {
    return index < size() ? values.get(index) : Value.NULL;
  }

  String text(int index) {
    if (get(index) instanceof StringValue(String text)) {
      return text;
    }
    throw wrong(index, "a string");
  }

  double number(int index) {
    if (get(index) instanceof NumberValue number) {
      return number.asDouble();
    }
    throw wrong(index, "a number");
  }

  /** A number that is not negative, cut to a whole one. */
  int count(int index, int otherwise) {
    if (index < size() && number(index) < 0) {
      throw wrong(index, "0 or more");
    }
    return index < size() ? (int) number(index) : otherwise;
  }

  boolean flag(int index) {
    if (get(index) instanceof BooleanValue(boolean truth)) {
      return truth;
    }
    throw wrong(index, "true or false");
  }

  boolean flag(int index, boolean otherwise) {
    return index < size() ? flag(index) : otherwise;
  }
}
