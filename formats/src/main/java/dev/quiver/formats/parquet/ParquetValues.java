package dev.quiver.formats.parquet;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.RichTypes;
import dev.quiver.formats.input.Temporals;
import dev.quiver.formats.parquet.ParquetType.Plain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns a column's stored values, none of them null, into AQL's. The stored form is a vector of
 * booleans, integers, doubles or bytes, the last held as strings that need not be UTF-8.
 */
final class ParquetValues {

  private ParquetValues() {}

  /** {@code digits} is as for {@link Temporals#timestamps}. The stored vector is not changed. */
  static Vector convert(Vector stored, ParquetType type, int digits, Scratch scratch) {
    int size = stored.size();
    return switch (type) {
      case Plain.RAW -> stored;
      case Plain.TEXT -> RichTypes.text((StringVector) stored);
      case Plain.DOUBLE -> RichTypes.finite(((DoubleVector) stored).values(), size, scratch);
      case Plain.FLOAT -> {
        double[] values = scratch.doubles(size);
        for (int row = 0; row < size; row++) {
          values[row] = RichTypes.shortestDecimal((float) ((DoubleVector) stored).values()[row]);
        }
        yield RichTypes.finite(values, size, scratch);
      }
      case Plain.UNSIGNED_32 -> {
        long[] values = scratch.longs(size);
        for (int row = 0; row < size; row++) {
          values[row] = longs(stored)[row] & 0xFFFF_FFFFL;
        }
        yield new LongVector(values, null, size);
      }
      case Plain.UNSIGNED_64 ->
          Arrays.stream(longs(stored), 0, size).allMatch(value -> value >= 0)
              ? stored
              : boxed(size, row -> new BigInteger(Long.toUnsignedString(longs(stored)[row])));
      case ParquetType.Decimal(int scale) -> decimals(stored, scale, scratch);
      case Plain.DATE -> Temporals.dates(longs(stored), size, scratch);
      case ParquetType.Timestamp(ChronoUnit unit, boolean utc) ->
          Temporals.timestamps(longs(stored), size, unit, utc, digits, scratch);
      case Plain.INT96 -> Int96.timestamps((StringVector) stored, digits, scratch);
      case ParquetType.Time(ChronoUnit unit) ->
          RichTypes.vector(
              size, (writer, row) -> RichTypes.writeTime(longs(stored)[row], unit, writer));
      case Plain.JSON ->
          RichTypes.vector(
              size, (writer, row) -> writer.write(Json.parse(Casts.toText(stored.get(row)))));
      case Plain.BYTES -> boxed(size, row -> bytes(stored, row));
      case Plain.FLOAT_16 ->
          boxed(size, row -> Float.float16ToFloat(littleEndian(stored, row).getShort()));
      case Plain.UUID ->
          boxed(
              size,
              row -> {
                ByteBuffer halves = ByteBuffer.wrap(bytes(stored, row));
                return new UUID(halves.getLong(), halves.getLong());
              });
      case Plain.INTERVAL ->
          boxed(
              size,
              row -> {
                ByteBuffer parts = littleEndian(stored, row);
                return RichTypes.interval(
                    Integer.toUnsignedLong(parts.getInt()),
                    Integer.toUnsignedLong(parts.getInt()),
                    Duration.ofMillis(Integer.toUnsignedLong(parts.getInt())));
              });
    };
  }

  private static Vector decimals(Vector stored, int scale, Scratch scratch) {
    int size = stored.size();
    long[] digits = stored instanceof StringVector bytes ? narrow(bytes, scratch) : longs(stored);
    return digits == null
        ? boxed(size, row -> new BigDecimal(new BigInteger(bytes(stored, row)), scale))
        : RichTypes.decimals(digits, size, scale, scratch);
  }

  /** Big-endian integers as longs, or null if one is too large. */
  private static long @Nullable [] narrow(StringVector integers, Scratch scratch) {
    long[] values = scratch.longs(integers.size());
    byte[] bytes = integers.bytes();
    for (int row = 0; row < integers.size(); row++) {
      long value = bytes[integers.starts()[row]] >> 7;
      for (int at = integers.starts()[row]; at < integers.ends()[row]; at++) {
        if (value != (value << 8) >> 8) {
          return null;
        }
        value = (value << 8) | (bytes[at] & 0xFF);
      }
      values[row] = value;
    }
    return values;
  }

  private static Vector boxed(int size, IntFunction<Object> values) {
    return RichTypes.vector(size, (writer, row) -> RichTypes.write(values.apply(row), writer));
  }

  private static long[] longs(Vector stored) {
    return ((LongVector) stored).values();
  }

  static byte[] bytes(Vector stored, int row) {
    StringVector strings = (StringVector) stored;
    return Arrays.copyOfRange(strings.bytes(), strings.starts()[row], strings.ends()[row]);
  }

  static ByteBuffer littleEndian(Vector stored, int row) {
    return ByteBuffer.wrap(bytes(stored, row)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
