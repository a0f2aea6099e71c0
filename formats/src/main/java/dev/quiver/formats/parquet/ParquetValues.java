package dev.quiver.formats.parquet;

import dev.hardwood.metadata.ConvertedType;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.row.PqInterval;
import dev.hardwood.row.PqList;
import dev.hardwood.row.PqMap;
import dev.hardwood.row.PqVariant;
import dev.hardwood.row.PqVariantArray;
import dev.hardwood.row.PqVariantObject;
import dev.hardwood.row.StructAccessor;
import dev.hardwood.schema.SchemaNode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.Json;
import dev.quiver.formats.input.RichTypes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Copies Hardwood's values to a writer. */
final class ParquetValues {
  private final DocumentWriter writer;

  ParquetValues(DocumentWriter writer) {
    this.writer = writer;
  }

  void writeStruct(StructAccessor struct, SchemaNode.GroupNode type) {
    writer.startObject();
    List<SchemaNode> fields = type.children();
    for (int index = 0; index < fields.size(); index++) {
      SchemaNode field = fields.get(index);
      writer.name(field.name());
      write(value(struct, index, field), field);
    }
    writer.endObject();
  }

  private static @Nullable Object value(StructAccessor struct, int index, SchemaNode type) {
    if (struct.isNull(index)) {
      return null;
    }
    return isRaw(type) ? struct.getRawValue(index) : struct.getValue(index);
  }

  /** Whether values of the type are decoded here, since Hardwood refuses or misreads some. */
  private static boolean isRaw(@Nullable SchemaNode type) {
    return isUnknown(type)
        || isInt96(type)
        || (type instanceof SchemaNode.PrimitiveNode primitive
            && primitive.logicalType() instanceof LogicalType.TimeType);
  }

  private static boolean isInt96(@Nullable SchemaNode type) {
    return type instanceof SchemaNode.PrimitiveNode primitive
        && primitive.type() == PhysicalType.INT96;
  }

  /**
   * The logical type UNKNOWN is for columns that are always null, but parquet-java also gives it to
   * intervals, which Hardwood then refuses to decode.
   */
  private static boolean isUnknown(@Nullable SchemaNode type) {
    return type instanceof SchemaNode.PrimitiveNode primitive
        && primitive.logicalType() instanceof LogicalType.NullType;
  }

  private void write(@Nullable Object value, SchemaNode type) {
    LogicalType logical =
        type instanceof SchemaNode.PrimitiveNode primitive ? primitive.logicalType() : null;
    boolean unsigned = logical instanceof LogicalType.IntType integer && !integer.isSigned();
    switch (value) {
      case null -> writer.writeNull();
      case Number count when logical instanceof LogicalType.TimeType time ->
          RichTypes.writeTime(count.longValue(), unit(time), writer);
      case byte[] time when isInt96(type) -> RichTypes.write(Int96.instant(time), writer);
      case Integer number when unsigned -> writer.writeLong(Integer.toUnsignedLong(number));
      case Long number when unsigned && number < 0 ->
          RichTypes.write(Long.toUnsignedString(number), writer);
      case Long number -> writer.writeLong(number);
      case String text when logical instanceof LogicalType.JsonType ->
          writer.write(Json.parse(text));
      case byte[] text when logical instanceof LogicalType.EnumType ->
          RichTypes.writeText(text, writer);
      case byte[] span when isUnknown(type) && span.length == 3 * Integer.BYTES -> {
        IntBuffer parts = ByteBuffer.wrap(span).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        write(
            new PqInterval(
                Integer.toUnsignedLong(parts.get(0)),
                Integer.toUnsignedLong(parts.get(1)),
                Integer.toUnsignedLong(parts.get(2))),
            type);
      }
      case PqList list ->
          writeList(
              list,
              type instanceof SchemaNode.GroupNode group && group.isList()
                  ? group.getListElement()
                  : type);
      case PqMap map -> writeMap(map, (SchemaNode.GroupNode) type);
      case PqVariant variant -> writeVariant(variant);
      case StructAccessor map
          when type instanceof SchemaNode.GroupNode group
              && group.convertedType() == ConvertedType.MAP_KEY_VALUE
              && group.children().size() == 1
              && group.children().getFirst() instanceof SchemaNode.GroupNode entry
              && map.getValue(0) instanceof PqList entries ->
          writeEntries(entries, entry.children());
      case StructAccessor struct -> writeStruct(struct, (SchemaNode.GroupNode) type);
      case PqInterval span ->
          RichTypes.write(
              RichTypes.interval(
                  span.months(), span.days(), Duration.ofMillis(span.milliseconds())),
              writer);
      default -> RichTypes.write(value, writer);
    }
  }

  private static ChronoUnit unit(LogicalType.TimeType time) {
    return switch (time.unit()) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }

  private void writeList(PqList list, SchemaNode element) {
    writer.startArray();
    for (int index = 0; index < list.size(); index++) {
      write(isRaw(element) ? list.getRaw(index) : list.get(index), element);
    }
    writer.endArray();
  }

  private void writeMap(PqMap map, SchemaNode.GroupNode type) {
    writer.startObject();
    for (PqMap.Entry entry : map.getEntries()) {
      writeKey(isRaw(type.getMapKey()) ? entry.getRawKey() : entry.getKey(), type.getMapKey());
      SchemaNode values = type.getMapValue();
      write(
          entry.isValueNull() ? null : isRaw(values) ? entry.getRawValue() : entry.getValue(),
          values);
    }
    writer.endObject();
  }

  /** A map that an old writer marked MAP_KEY_VALUE in place of MAP, which Hardwood overlooks. */
  private void writeEntries(PqList entries, List<SchemaNode> fields) {
    writer.startObject();
    for (StructAccessor entry : entries.structs()) {
      writeKey(value(entry, 0, fields.getFirst()), fields.getFirst());
      write(fields.size() < 2 ? null : value(entry, 1, fields.get(1)), fields.getLast());
    }
    writer.endObject();
  }

  private void writeKey(@Nullable Object key, SchemaNode type) {
    writer.name(RichTypes.name(name -> new ParquetValues(name).write(key, type)));
  }

  private void writeVariant(PqVariant variant) {
    switch (variant.type()) {
      case NULL -> writer.writeNull();
      case BOOLEAN_TRUE, BOOLEAN_FALSE -> writer.writeBoolean(variant.asBoolean());
      case INT8, INT16, INT32, INT64 -> writer.writeLong(variant.asLong());
      case DOUBLE -> RichTypes.writeDouble(variant.asDouble(), writer);
      case FLOAT -> RichTypes.write(variant.asFloat(), writer);
      case DECIMAL4, DECIMAL8, DECIMAL16 -> RichTypes.write(variant.asDecimal(), writer);
      case DATE -> RichTypes.write(variant.asDate(), writer);
      case TIME_NTZ -> {
        // The count follows one byte that tells the type.
        long count = ByteBuffer.wrap(variant.value()).order(ByteOrder.LITTLE_ENDIAN).getLong(1);
        RichTypes.writeTime(count, ChronoUnit.MICROS, writer);
      }
      case TIMESTAMP, TIMESTAMP_NANOS -> RichTypes.write(variant.asTimestamp(), writer);
      case TIMESTAMP_NTZ, TIMESTAMP_NTZ_NANOS ->
          RichTypes.write(variant.asLocalTimestamp(), writer);
      case BINARY -> RichTypes.write(variant.asBinary(), writer);
      case STRING -> RichTypes.write(variant.asString(), writer);
      case UUID -> RichTypes.write(variant.asUuid(), writer);
      case ARRAY -> {
        PqVariantArray elements = variant.asArray();
        writer.startArray();
        elements.forEach(this::writeVariant);
        writer.endArray();
      }
      case OBJECT -> {
        PqVariantObject object = variant.asObject();
        writer.startObject();
        for (int index = 0; index < object.getFieldCount(); index++) {
          String name = object.getFieldName(index);
          writer.name(name);
          if (object.isNull(name)) {
            writer.writeNull();
          } else {
            writeVariant(object.getVariant(name));
          }
        }
        writer.endObject();
      }
    }
  }
}
