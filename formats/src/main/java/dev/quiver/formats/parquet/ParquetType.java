package dev.quiver.formats.parquet;

import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * What a column's stored values mean, from its logical type or the converted type of old writers.
 */
sealed interface ParquetType {
  ParquetType RAW = Plain.RAW;

  /** The types that have no parameters. */
  enum Plain implements ParquetType {
    /** Booleans, signed integers, and the bytes of a variant: they are kept as they are stored. */
    RAW,
    UNSIGNED_32,
    UNSIGNED_64,
    FLOAT_16,
    FLOAT,
    DOUBLE,
    TEXT,
    JSON,
    BYTES,
    UUID,
    INTERVAL,
    DATE,
    INT96
  }

  /** Digits, as an integer or as big-endian bytes, over a power of ten. */
  record Decimal(int scale) implements ParquetType {}

  /** A time of day. */
  record Time(ChronoUnit unit) implements ParquetType {}

  /** A count of units since 1970. */
  record Timestamp(ChronoUnit unit, boolean utc) implements ParquetType {}

  /** With {@code text}, bytes without an annotation are taken for text. */
  static ParquetType of(SchemaElement element, boolean text) throws IOException {
    ParquetType stated = element.isSetLogicalType() ? logical(element.logicalType, element) : null;
    if (stated == null) {
      stated = converted(element);
    }
    if (stated != null) {
      if (!fits(stated, element)) {
        throw new IOException(
            "the column '" + element.name + "' has a type that its values cannot have");
      }
      return stated;
    }
    return switch (element.type) {
      case BOOLEAN, INT32, INT64 -> Plain.RAW;
      case INT96 -> Plain.INT96;
      case FLOAT -> Plain.FLOAT;
      case DOUBLE -> Plain.DOUBLE;
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> text ? Plain.TEXT : Plain.BYTES;
    };
  }

  private static @Nullable ParquetType logical(LogicalType type, SchemaElement element) {
    return switch (type.getSetField()) {
      case STRING, ENUM -> Plain.TEXT;
      case JSON -> Plain.JSON;
      case UUID -> Plain.UUID;
      case FLOAT16 -> Plain.FLOAT_16;
      case DATE -> Plain.DATE;
      case DECIMAL -> new Decimal(type.getDECIMAL().scale);
      case TIME -> new Time(unit(type.getTIME().unit));
      case TIMESTAMP ->
          new Timestamp(unit(type.getTIMESTAMP().unit), type.getTIMESTAMP().isAdjustedToUTC);
      case INTEGER -> type.getINTEGER().isSigned ? null : unsigned(element);
      case null, default -> null;
    };
  }

  private static @Nullable ParquetType converted(SchemaElement element) {
    return switch (element.converted_type) {
      case UTF8, ENUM -> Plain.TEXT;
      case JSON -> Plain.JSON;
      case DATE -> Plain.DATE;
      case INTERVAL -> Plain.INTERVAL;
      case DECIMAL -> new Decimal(element.scale);
      case TIME_MILLIS -> new Time(ChronoUnit.MILLIS);
      case TIME_MICROS -> new Time(ChronoUnit.MICROS);
      case TIMESTAMP_MILLIS -> new Timestamp(ChronoUnit.MILLIS, true);
      case TIMESTAMP_MICROS -> new Timestamp(ChronoUnit.MICROS, true);
      case UINT_8, UINT_16, UINT_32, UINT_64 -> unsigned(element);
      case null, default -> null;
    };
  }

  private static ParquetType unsigned(SchemaElement element) {
    return element.type == Type.INT32 ? Plain.UNSIGNED_32 : Plain.UNSIGNED_64;
  }

  private static ChronoUnit unit(TimeUnit unit) {
    return unit.isSetMILLIS()
        ? ChronoUnit.MILLIS
        : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }

  private static boolean fits(ParquetType type, SchemaElement element) {
    boolean integers = element.type == Type.INT32 || element.type == Type.INT64;
    int length = element.type == Type.FIXED_LEN_BYTE_ARRAY ? element.type_length : -1;
    boolean bytes = element.type == Type.BYTE_ARRAY || length >= 0;
    return switch (type) {
      case Plain.TEXT, Plain.JSON -> bytes;
      case Plain.FLOAT_16 -> length == 2;
      case Plain.INTERVAL -> length == 12;
      case Plain.UUID -> length == 16;
      case Decimal(int scale) -> (integers || bytes) && Math.abs((long) scale) < 1000;
      default -> integers;
    };
  }
}
