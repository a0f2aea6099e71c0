package dev.quiver.cli.terminal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;

/** Reads bind values as people type them. */
public final class BindArguments {
  private BindArguments() {}

  /** The value is JSON; that of a {@code @collection} parameter may also be a bare name. */
  public static Value parse(String name, String text) {
    if (name.startsWith("@") && !text.startsWith("\"")) {
      return Value.of(text);
    }
    try {
      return Json.parse(text);
    } catch (AqlException e) {
      throw new AqlException(
          ErrorCode.BIND_PARAMETERS_INVALID,
          "the value of "
              + name
              + " is not JSON; a string needs its quotes, as in '"
              + name
              + "="
              + Value.of(text)
              + "'",
          null,
          e);
    }
  }
}
