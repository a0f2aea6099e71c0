package dev.quiver.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.CancellationScope;

/** A 64-bit hash that agrees with {@link ValueOrder#equal}. All its bits are well mixed. */
public final class ValueHash {
  public static final long NULL = 0x6A09E667F3BCC908L;
  public static final long EMPTY_ARRAY = 0x3C6EF372FE94F82BL;
  public static final long EMPTY_OBJECT = 0x510E527FADE682D1L;
  public static final long MULTIPLIER = 0xD6E8FEB86659FD93L;

  private ValueHash() {}

  public static long of(Value value) {
    return switch (value) {
      case NullValue _ -> NULL;
      case BooleanValue(boolean truth) -> of(truth);
      case LongValue(long number) -> of(number);
      case DoubleValue(double number) -> of(number);
      case StringValue(String text) -> of(text);
      case ArrayValue array -> {
        CancellationScope.poll(1L + array.size());
        long hash = EMPTY_ARRAY;
        for (int index = 0; index < array.size(); index++) {
          hash += member(index, of(array.get(index)));
        }
        yield hash;
      }
      case ObjectValue object -> {
        CancellationScope.poll(1L + object.size());
        long hash = EMPTY_OBJECT;
        for (int index = 0; index < object.size(); index++) {
          hash += member(of(object.name(index)), of(object.value(index)));
        }
        yield hash;
      }
    };
  }

  public static long of(boolean value) {
    return value ? 0xBB67AE8584CAA73BL : 0xA54FF53A5F1D36F1L;
  }

  /** A bijection, so integers with equal hashes are equal. */
  public static long of(long value) {
    long mixed = (value ^ (value >>> 32)) * MULTIPLIER;
    mixed = (mixed ^ (mixed >>> 32)) * MULTIPLIER;
    return mixed ^ (mixed >>> 32);
  }

  public static long of(double value) {
    return of(DoubleValue.isLong(value) ? (long) value : Double.doubleToRawLongBits(value));
  }

  public static long of(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return of(bytes, 0, bytes.length);
  }

  /** The hash of the string whose UTF-8 bytes these are. */
  public static long of(byte[] bytes, int start, int end) {
    long hash = 0x9B05688C2B3E6C1FL + (end - start);
    int position = start;
    for (; position + Long.BYTES <= end; position += Long.BYTES) {
      hash = (hash ^ SwarBytes.at(bytes, position)) * MULTIPLIER;
      hash ^= hash >>> 29;
    }
    long tail = 0;
    if (position + Long.BYTES <= bytes.length) {
      tail = SwarBytes.at(bytes, position) & ((1L << ((end - position) * 8)) - 1);
    } else {
      for (int index = end - 1; index >= position; index--) {
        tail = (tail << 8) | (bytes[index] & 0xFF);
      }
    }
    return of(hash * MULTIPLIER + tail);
  }

  /** The hash of a compound key, from that of its earlier parts and that of the next. */
  public static long combine(long earlier, long next) {
    return Long.rotateLeft(earlier, 27) * MULTIPLIER + next;
  }

  /**
   * What a member with this hash adds to that of its array or object. A null adds nothing, as
   * equality pads with them.
   *
   * @param place its position, or the hash of its name
   */
  public static long member(long place, long hash) {
    return hash == NULL ? 0 : of(combine(place + 1, hash));
  }
}
