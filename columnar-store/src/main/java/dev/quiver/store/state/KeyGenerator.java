package dev.quiver.store.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;

/** Makes keys as a collection's {@code keyOptions} say. All transactions share it. */
public final class KeyGenerator {
  private enum Kind {
    TRADITIONAL,
    AUTOINCREMENT,
    PADDED,
    UUID
  }

  /** Far above keys that people write by hand, and of one length, so that they sort in order. */
  public static final long FIRST_TRADITIONAL = 1_000_000_000;

  private final Kind kind;

  private final long offset;
  private final long increment;
  private long last;

  public KeyGenerator(Value options) {
    String type =
        options.attribute("type").isNull()
            ? "traditional"
            : Casts.toText(options.attribute("type"));
    kind =
        switch (type.toLowerCase(Locale.ROOT)) {
          case "traditional" -> Kind.TRADITIONAL;
          case "autoincrement" -> Kind.AUTOINCREMENT;
          case "padded" -> Kind.PADDED;
          case "uuid" -> Kind.UUID;
          default ->
              throw invalid("its type is traditional, autoincrement, padded or uuid, not " + type);
        };

    offset = Casts.toLong(options.attribute("offset"));
    increment =
        options.attribute("increment").isNull() ? 1 : Casts.toLong(options.attribute("increment"));
    if (offset < 0 || increment < 1 || increment >= 1 << 16) {
      throw invalid("its offset cannot be negative, and its increment is from 1 to 65535");
    }
    last = kind == Kind.AUTOINCREMENT ? 0 : FIRST_TRADITIONAL;
    last = Math.max(last, Casts.toLong(options.attribute("lastValue")));
  }

  private static AqlException invalid(String reason) {
    return new AqlException(ErrorCode.INVALID_KEY_GENERATOR, "invalid key generator: " + reason);
  }

  public static boolean allowsUserKeys(ObjectValue properties) {
    return !properties.attribute("keyOptions").attribute("allowUserKeys").equals(Value.of(false));
  }

  /** Whether both make the same keys. */
  public boolean isLike(KeyGenerator other) {
    return kind == other.kind && offset == other.offset && increment == other.increment;
  }

  /**
   * Whether keys count up by one, so that a load can {@link #reserve} them without storing them.
   */
  public boolean counts() {
    return kind == Kind.TRADITIONAL;
  }

  public synchronized long last() {
    return last;
  }

  /** As {@link #last}, but 0 while the generator stands at its own start. */
  public synchronized long lastUsed() {
    return kind != Kind.AUTOINCREMENT && last == FIRST_TRADITIONAL ? 0 : last;
  }

  /** Keeps later keys above a number that is in use. */
  public synchronized void pass(long number) {
    last = Math.max(last, number);
  }

  /** Takes the next numbers, and gives the first. */
  public synchronized long reserve(long count) {
    if (count > Long.MAX_VALUE - last) {
      throw new AqlException(
          ErrorCode.OUT_OF_KEYS,
          "out of keys: the collection has a key near 2^63; give each document a _key");
    }
    last += count;
    return last - count + 1;
  }

  public synchronized String next() {
    return switch (kind) {
      case TRADITIONAL -> Long.toString(reserve(1));
      case PADDED -> HexFormat.of().toHexDigits(reserve(1));
      case UUID -> java.util.UUID.randomUUID().toString();
      case AUTOINCREMENT -> {
        reserve(last < offset ? offset - last : increment - (last - offset) % increment);
        yield Long.toString(last);
      }
    };
  }
}
