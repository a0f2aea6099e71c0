package dev.quiver.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.formats.input.RichTypes;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.Float2Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntervalDayVector;
import org.apache.arrow.vector.IntervalMonthDayNanoVector;
import org.apache.arrow.vector.PeriodDuration;
import org.apache.arrow.vector.TimeMilliVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.jspecify.annotations.Nullable;

/** Gives Arrow's scalar types, and the canonical extensions of those, their AQL values. */
final class ArrowScalars {
  /** The key of field metadata that names an extension type. */
  static final String NAME_KEY = "ARROW:extension:name";

  /** The key of field metadata that marks integers as the digits of decimals with this scale. */
  static final String SCALE_KEY = "quiver:scale";

  private static final String JSON = "arrow.json";

  /** Field metadata that marks text as JSON. */
  static final Map<String, String> JSON_METADATA =
      Map.of(NAME_KEY, JSON, "ARROW:extension:metadata", "");

  private ArrowScalars() {}

  /** The metadata is that of the vector's field or, for a dictionary, of its codes' field. */
  static ArrowCellWriter cells(ValueVector vector, Map<String, String> metadata) {
    String extension = metadata.getOrDefault(NAME_KEY, "");
    ArrowType type = vector.getField().getType();
    boolean text =
        type instanceof ArrowType.Utf8
            || type instanceof ArrowType.LargeUtf8
            || type instanceof ArrowType.Utf8View;
    boolean json = extension.equals(JSON);
    return switch (vector) {
      case VariableWidthFieldVector strings when text && json ->
          (row, writer) -> writer.write(Json.parse(new String(strings.get(row), UTF_8)));
      case VariableWidthFieldVector strings when text ->
          (row, writer) -> RichTypes.writeText(strings.get(row), writer);
      case FixedSizeBinaryVector ids
          when extension.equals("arrow.uuid") && ids.getByteWidth() == 2 * Long.BYTES ->
          (row, writer) -> {
            ByteBuffer bytes = ByteBuffer.wrap(ids.get(row));
            RichTypes.write(new UUID(bytes.getLong(0), bytes.getLong(Long.BYTES)), writer);
          };
      case TinyIntVector truths when extension.equals("arrow.bool8") ->
          (row, writer) -> writer.writeBoolean(truths.get(row) != 0);
      case IntervalDayVector spans ->
          (row, writer) -> {
            int days = IntervalDayVector.getDays(spans.getDataBuffer(), row);
            int millis = IntervalDayVector.getMilliseconds(spans.getDataBuffer(), row);
            RichTypes.write(RichTypes.interval(0, days, Duration.ofMillis(millis)), writer);
          };
      case BaseIntVector digits when metadata.containsKey(SCALE_KEY) -> {
        int scale = Integer.parseInt(metadata.get(SCALE_KEY));
        yield (row, writer) ->
            RichTypes.write(BigDecimal.valueOf(digits.getValueAsLong(row), scale), writer);
      }
      case TimeMilliVector times ->
          (row, writer) -> RichTypes.writeTime(times.get(row), ChronoUnit.MILLIS, writer);
      case ValueVector times when type instanceof ArrowType.Time time ->
          (row, writer) ->
              RichTypes.writeTime(
                  ((Number) times.getObject(row)).longValue(), unit(time.getUnit()), writer);
      case UInt8Vector numbers ->
          (row, writer) -> RichTypes.write(numbers.getObjectNoOverflow(row), writer);
      case BaseIntVector numbers -> (row, writer) -> writer.writeLong(numbers.getValueAsLong(row));
      case Float8Vector numbers -> (row, writer) -> RichTypes.writeDouble(numbers.get(row), writer);
      case Float2Vector numbers ->
          (row, writer) -> RichTypes.write(numbers.getValueAsFloat(row), writer);
      default -> (row, writer) -> RichTypes.write(boxed(vector, type, row), writer);
    };
  }

  private static @Nullable Object boxed(ValueVector vector, ArrowType type, int row) {
    if (vector instanceof TimeStampVector times && type instanceof ArrowType.Timestamp timestamp) {
      Instant time = Instant.EPOCH.plus(times.get(row), unit(timestamp.getUnit()));
      return isUtc(timestamp) ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    }
    Object value = vector.getObject(row);
    return switch (value) {
      case Integer days when vector instanceof DateDayVector -> LocalDate.ofEpochDay(days);
      case LocalDateTime time when vector instanceof DateMilliVector -> time.toLocalDate();
      case PeriodDuration span when vector instanceof IntervalMonthDayNanoVector ->
          RichTypes.interval(
              span.getPeriod().toTotalMonths(),
              span.getPeriod().get(ChronoUnit.DAYS),
              span.getDuration());
      case null, default -> value;
    };
  }

  static boolean isUtc(ArrowType.Timestamp type) {
    return !Objects.requireNonNullElse(type.getTimezone(), "").isEmpty();
  }

  static ChronoUnit unit(org.apache.arrow.vector.types.TimeUnit unit) {
    return switch (unit) {
      case SECOND -> ChronoUnit.SECONDS;
      case MILLISECOND -> ChronoUnit.MILLIS;
      case MICROSECOND -> ChronoUnit.MICROS;
      case NANOSECOND -> ChronoUnit.NANOS;
    };
  }
}
