package dev.quiver.functions.hash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.openhft.hashing.LongHashFunction;

/**
 * The hash that ArangoDB shows to queries: XXH64 over VelocyPack encodings, alike for equal numbers
 * and for any order of attributes.
 */
final class PortableHash {
  private static final long SEED = 0xDEADBEEFL;
  private static final long ARRAY_SALT = 0xBA5BEDF00DL;
  private static final long OBJECT_SALT = 0xF00BA44BA5L;

  // VelocyPack's type bytes.
  private static final byte NULL = 0x18;
  private static final byte FALSE = 0x19;
  private static final byte TRUE = 0x1A;
  private static final int SHORT_STRING = 0x40;
  private static final byte LONG_STRING = (byte) 0xBF;
  private static final int MAX_SHORT_STRING = 126;

  private PortableHash() {}

  static long of(Value value) {
    return of(value, SEED);
  }

  private static long of(Value value, long seed) {
    CancellationScope.poll(1);
    LongHashFunction function = LongHashFunction.xx(seed);
    return switch (value) {
      case NullValue _ -> function.hashByte(NULL);
      case BooleanValue(boolean truth) -> function.hashByte(truth ? TRUE : FALSE);
      case NumberValue number ->
          function.hashLong(Double.doubleToLongBits(number.asDouble() + 0.0));
      case StringValue(String text) -> function.hashBytes(encode(text));
      case ArrayValue array -> {
        long hash = function.hashLong(array.size() ^ ARRAY_SALT);
        for (Value element : array.elements()) {
          hash ^= of(element, hash);
        }
        yield hash;
      }
      case ObjectValue object -> {
        long base = function.hashLong(object.size() ^ OBJECT_SALT);
        long hash = base;
        for (int index = 0; index < object.size(); index++) {
          long name = of(Value.of(object.name(index)), base);
          hash ^= name ^ of(object.value(index), name);
        }
        yield hash;
      }
    };
  }

  private static byte[] encode(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes.length <= MAX_SHORT_STRING
        ? ByteBuffer.allocate(1 + bytes.length)
            .put((byte) (SHORT_STRING + bytes.length))
            .put(bytes)
            .array()
        : ByteBuffer.allocate(1 + Long.BYTES + bytes.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(LONG_STRING)
            .putLong(bytes.length)
            .put(bytes)
            .array();
  }
}
