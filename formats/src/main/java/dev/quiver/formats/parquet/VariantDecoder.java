package dev.quiver.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Structs;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.formats.input.RichTypes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Parquet's variants: a binary form of any value, of which parts may be shredded into
 * columns.
 */
final class VariantDecoder {
  private static final String VALUE = "value";
  private static final String TYPED = "typed_value";
  private static final int DEEPEST = 500;

  /** The names that objects refer to by number. */
  private final ByteBuffer metadata;

  private VariantDecoder(ByteBuffer metadata) {
    this.metadata = metadata;
  }

  static Vector decode(StructVector parts) {
    Vector metadata = Structs.attribute(parts, "metadata");
    Value[] values = new Value[parts.size()];
    for (int row = 0; row < values.length; row++) {
      Value value =
          parts.isNull(row)
              ? null
              : new VariantDecoder(ParquetValues.littleEndian(metadata, row)).shredded(parts, row);
      values[row] = value == null ? Value.NULL : value;
    }
    return Vectors.copy(new BoxedVector(values, values.length));
  }

  /** The value of a struct of {@code value} and {@code typed_value}; null where it is missing. */
  private @Nullable Value shredded(Vector parts, int row) {
    Value encoded =
        Structs.attribute(parts, VALUE) instanceof StringVector bytes && !bytes.isNull(row)
            ? value(ParquetValues.littleEndian(bytes, row), 0, 0)
            : null;
    Vector typed = Structs.attribute(parts, TYPED);
    if (typed instanceof StructVector object && !object.isNull(row)) {
      if (encoded != null && !(encoded instanceof ObjectValue)) {
        throw new IllegalArgumentException("a variant is both an object and another value");
      }
      // As in the encoded form, attributes come in the order of their names.
      Map<String, Value> attributes =
          new TreeMap<>(encoded instanceof ObjectValue rest ? rest.toMap() : Map.of());
      for (int field = 0; field < object.fields().length; field++) {
        attributes.remove(object.shape().name(field));
        if (shredded(object.fields()[field], row) instanceof Value value) {
          attributes.put(object.shape().name(field), value);
        }
      }
      return ObjectValue.of(attributes);
    }
    if (typed instanceof ListVector list && !list.isNull(row)) {
      Value[] elements = new Value[list.length(row)];
      Arrays.setAll(
          elements,
          index ->
              Objects.requireNonNullElse(
                  shredded(list.elements(), list.starts()[row] + index), Value.NULL));
      return ArrayValue.of(elements);
    }
    return typed.get(row).isNull() ? encoded : typed.get(row);
  }

  private Value value(ByteBuffer bytes, int start, int depth) {
    if (depth > DEEPEST) {
      throw new IllegalArgumentException("a variant is nested more than " + DEEPEST + " deep");
    }
    int header = (bytes.get(start) & 0xFF) >>> 2;
    int at = start + 1;
    return switch (bytes.get(start) & 3) {
      case 0 -> primitive(header, bytes, at);
      case 1 -> Value.of(new String(slice(bytes, at, header), UTF_8));
      case 2 -> {
        int countWidth = (header & 16) == 0 ? 1 : 4;
        int count = unsigned(bytes, at, countWidth);
        int idWidth = ((header >>> 2) & 3) + 1;
        int offsetWidth = (header & 3) + 1;
        int offsets = at + countWidth + count * idWidth;
        int values = offsets + (count + 1) * offsetWidth;
        Map<String, Value> attributes = new LinkedHashMap<>();
        for (int field = 0; field < count; field++) {
          attributes.put(
              name(unsigned(bytes, at + countWidth + field * idWidth, idWidth)),
              value(
                  bytes,
                  values + unsigned(bytes, offsets + field * offsetWidth, offsetWidth),
                  depth + 1));
        }
        yield ObjectValue.of(attributes);
      }
      default -> {
        int countWidth = (header & 4) == 0 ? 1 : 4;
        int count = unsigned(bytes, at, countWidth);
        int width = (header & 3) + 1;
        int values = at + countWidth + (count + 1) * width;
        List<Value> elements = new ArrayList<>();
        for (int index = 0; index < count; index++) {
          elements.add(
              value(
                  bytes,
                  values + unsigned(bytes, at + countWidth + index * width, width),
                  depth + 1));
        }
        yield new ArrayValue(elements);
      }
    };
  }

  private String name(int id) {
    int width = ((metadata.get(0) & 0xFF) >>> 6) + 1;
    int count = unsigned(metadata, 1, width);
    int offset = 1 + (Objects.checkIndex(id, count) + 1) * width;
    int start = unsigned(metadata, offset, width);
    int end = unsigned(metadata, offset + width, width);
    return new String(slice(metadata, 1 + (count + 2) * width + start, end - start), UTF_8);
  }

  /** The numbers are the types of the specification's table. */
  private static Value primitive(int type, ByteBuffer bytes, int at) {
    if (type == 17) {
      return RichTypes.value(
          writer -> RichTypes.writeTime(bytes.getLong(at), ChronoUnit.MICROS, writer));
    }
    Object value =
        switch (type) {
          case 0 -> null;
          case 1, 2 -> type == 1;
          case 3 -> bytes.get(at);
          case 4 -> bytes.getShort(at);
          case 5 -> bytes.getInt(at);
          case 6 -> bytes.getLong(at);
          case 7 -> bytes.getDouble(at);
          case 8 -> BigDecimal.valueOf(bytes.getInt(at + 1), bytes.get(at));
          case 9 -> BigDecimal.valueOf(bytes.getLong(at + 1), bytes.get(at));
          case 10 ->
              new BigDecimal(
                  new BigInteger(
                      ByteBuffer.allocate(16)
                          .putLong(bytes.getLong(at + 9))
                          .putLong(bytes.getLong(at + 1))
                          .array()),
                  bytes.get(at));
          case 11 -> LocalDate.ofEpochDay(bytes.getInt(at));
          case 12, 13, 18, 19 -> {
            Instant time =
                Instant.EPOCH.plus(
                    bytes.getLong(at), type < 18 ? ChronoUnit.MICROS : ChronoUnit.NANOS);
            yield type % 2 == 0 ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
          }
          case 14 -> bytes.getFloat(at);
          case 15 -> slice(bytes, at + 4, bytes.getInt(at));
          case 16 -> new String(slice(bytes, at + 4, bytes.getInt(at)), UTF_8);
          case 20 ->
              new UUID(
                  Long.reverseBytes(bytes.getLong(at)), Long.reverseBytes(bytes.getLong(at + 8)));
          default -> throw new IllegalArgumentException("a variant has the unknown type " + type);
        };
    return RichTypes.value(writer -> RichTypes.write(value, writer));
  }

  private static int unsigned(ByteBuffer bytes, int at, int width) {
    int value = 0;
    for (int index = 0; index < width; index++) {
      value |= (bytes.get(at + index) & 0xFF) << (8 * index);
    }
    return Objects.checkIndex(value, 1 << 28);
  }

  private static byte[] slice(ByteBuffer bytes, int at, int length) {
    byte[] slice = new byte[Objects.checkIndex(length, bytes.limit())];
    bytes.get(at, slice);
    return slice;
  }
}
