package dev.quiver.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Utf8;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the scalars of Parquet and Arrow that AQL does not have as the nearest ones that it has.
 */
public final class RichTypes {
  /** With milliseconds always there, timestamps compare as text with those of DATE_ISO8601. */
  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .appendPattern("'T'HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 3, 9, true)
          .toFormatter(Locale.ROOT);

  /** Doubles hold the powers of ten up to this one exactly. */
  private static final int LARGEST_EXACT_POWER = 22;

  private RichTypes() {}

  /**
   * Writes a boxed primitive, a decimal, a timestamp, bytes, or anything whose text is its value.
   */
  public static void write(@Nullable Object value, DocumentWriter writer) {
    switch (value) {
      case null -> writer.writeNull();
      case Boolean truth -> writer.writeBoolean(truth);
      case Double number -> writeDouble(number, writer);

      case Float number -> writeDouble(shortestDecimal(number), writer);
      case BigDecimal number when number.scale() > 0 -> writeDouble(number.doubleValue(), writer);
      case BigDecimal number -> write(number.toBigInteger(), writer);
      case BigInteger number when number.bitLength() >= Long.SIZE ->
          writeText(number.toString(), writer);
      case Number number -> writer.writeLong(number.longValue());
      case Instant time -> writeText(TIMESTAMP.format(time.atOffset(ZoneOffset.UTC)) + 'Z', writer);
      case LocalDateTime time -> writeText(TIMESTAMP.format(time), writer);

      case byte[] bytes -> writeText(Base64.getEncoder().encodeToString(bytes), writer);
      default -> writeText(value.toString(), writer);
    }
  }

  /** Writes the time of day so long after midnight. SQL's times include the day's end. */
  public static void writeTime(long count, ChronoUnit unit, DocumentWriter writer) {
    long day = ChronoUnit.DAYS.getDuration().toNanos() / unit.getDuration().toNanos();
    if (count < 0 || count > day) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          "the time of day "
              + count
              + " (in "
              + unit.name().toLowerCase(Locale.ROOT)
              + ") is not from 00:00:00 to 24:00:00");
    }
    writeText(
        count == day
            ? "24:00:00"
            : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(count, unit)),
        writer);
  }

  /** Writes NaN and the infinities as null. */
  public static void writeDouble(double number, DocumentWriter writer) {
    if (Double.isFinite(number)) {
      writer.writeDouble(number);
    } else {
      writer.writeNull();
    }
  }

  /** Writes text that should be UTF-8, with a replacement character wherever it is not. */
  public static void writeText(byte[] bytes, DocumentWriter writer) {
    int bits = 0;
    for (byte unit : bytes) {
      bits |= unit;
    }
    if (bits >= 0) {
      writer.writeString(bytes, 0, bytes.length);
    } else {
      writeText(new String(bytes, UTF_8), writer);
    }
  }

  /** An ISO 8601 duration. */
  public static String interval(long months, long days, Duration time) {
    String date = (months == 0 ? "" : months + "M") + (days == 0 ? "" : days + "D");
    return "P" + date + (time.isZero() && !date.isEmpty() ? "" : time.toString().substring(1));
  }

  /** The one value that is written. */
  public static Value value(Consumer<DocumentWriter> writing) {
    Value[] value = {Value.NULL};
    writing.accept(new ValueCollector(written -> value[0] = written));
    return value[0];
  }

  /** A lasting vector of the value that is written for each row. */
  public static Vector vector(int size, ObjIntConsumer<DocumentWriter> rows) {
    VectorBuilder values = new VectorBuilder(size);
    DocumentWriter writer = new ValueCollector(values::append);
    for (int row = 0; row < size; row++) {
      rows.accept(writer, row);
    }
    return values.build();
  }

  /**
   * The float 0.1 is meant as 0.1, not as 0.10000000149: the shortest decimal that gives the float.
   */
  public static double shortestDecimal(float number) {
    // In this range all the products and powers are exact, and printing the float is ten times
    // slower.
    if (Math.abs(number) >= 1e-3f && Math.abs(number) < 1e7f) {
      for (double power = 1; power <= 1e12; power *= 10) {
        double decimal = Math.rint(number * power) / power;
        if ((float) decimal == number) {
          return decimal;
        }
      }
    }
    return number == 0 ? number : Double.parseDouble(Float.toString(number));
  }

  /** The numbers, with null for NaN and the infinities. The array is not changed. */
  public static Vector finite(double[] numbers, int size, Scratch scratch) {
    // Adding one to the exponent carries into the sign only where the exponent is all ones.
    long signs = 0;
    for (int row = 0; row < size; row++) {
      signs |= (Double.doubleToRawLongBits(numbers[row]) & Long.MAX_VALUE) + (1L << 52);
    }
    if (signs >= 0) {
      return new DoubleVector(numbers, null, size);
    }
    double[] cleaned = scratch.doubles(size);
    long[] validity = scratch.bitmap(size);
    for (int row = 0; row < size; row++) {
      boolean finite = Double.isFinite(numbers[row]);
      cleaned[row] = finite ? numbers[row] : 0;
      validity[row >>> 6] |= (finite ? 1L : 0L) << row;
    }
    return new DoubleVector(cleaned, validity, size);
  }

  /** Digits over a power of ten. The array is not changed. */
  public static Vector decimals(long[] digits, int size, int scale, Scratch scratch) {
    if (scale == 0) {
      return new LongVector(digits, null, size);
    }
    long signs = scale | (LARGEST_EXACT_POWER - scale);
    for (int row = 0; row < size; row++) {
      signs |=
          (digits[row] + NumberValue.EXACT_INTEGER_LIMIT)
              | (NumberValue.EXACT_INTEGER_LIMIT - digits[row]);
    }
    if (signs < 0) {
      return vector(size, (writer, row) -> write(BigDecimal.valueOf(digits[row], scale), writer));
    }
    // The quotient of two exact doubles is the double nearest to the decimal.
    double power = Math.pow(10, scale);
    double[] values = scratch.doubles(size);
    for (int row = 0; row < size; row++) {
      values[row] = (double) digits[row] / power;
    }
    return new DoubleVector(values, null, size);
  }

  /**
   * Maps, which are arrays of a key and perhaps a value, as objects. Of two equal keys the later
   * counts.
   */
  public static Vector objects(Vector maps) {
    return vector(
        maps.size(),
        (writer, row) -> {
          if (!(maps.get(row) instanceof ArrayValue entries)) {
            writer.writeNull();
            return;
          }
          writer.startObject();
          for (Value element : entries.elements()) {
            ObjectValue entry = (ObjectValue) element;
            writer.name(Casts.toText(entry.value(0)));
            writer.write(entry.size() < 2 ? Value.NULL : entry.value(1));
          }
          writer.endObject();
        });
  }

  /** Bytes that should be UTF-8, with a replacement character wherever they are not. */
  public static Vector text(StringVector bytes) {
    byte[] units = bytes.bytes();
    boolean valid = true;
    for (int row = 0; row < bytes.size(); row++) {
      valid &= Utf8.isValid(units, bytes.starts()[row], bytes.ends()[row]);
    }
    return valid ? bytes : Vectors.of(Vectors.toList(bytes));
  }

  private static void writeText(String text, DocumentWriter writer) {
    byte[] bytes = text.getBytes(UTF_8);
    writer.writeString(bytes, 0, bytes.length);
  }
}
