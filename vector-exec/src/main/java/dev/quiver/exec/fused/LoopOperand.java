package dev.quiver.exec.fused;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a loop finds one number for each row: in a stored buffer or in an array.
 *
 * @param width the bytes of a stored number
 * @param address of the number of the first row; with an array of row ids, of the row id 0
 * @param base what is added to each integer
 * @param power what divides the digits of a decimal
 * @param array the numbers, or the row ids of stored numbers that are not consecutive
 */
public record LoopOperand(
    Kind kind, int width, long address, long base, double power, @Nullable Object array) {
  /** How the numbers are held. */
  public enum Kind {
    STORED_INTEGERS,
    STORED_DECIMALS,
    STORED_DOUBLES,
    INTS,
    LONGS,
    DOUBLES
  }

  public static LoopOperand of(double[] values) {
    return new LoopOperand(Kind.DOUBLES, 0, 0, 0, 1, values);
  }

  public static LoopOperand of(int[] values) {
    return new LoopOperand(Kind.INTS, 0, 0, 0, 1, values);
  }

  /** The vector's numbers, unless it may hold anything else. */
  public static @Nullable LoopOperand ofNumbers(Vector vector) {
    return switch (vector) {
      case LongVector integers when integers.validity() == null ->
          new LoopOperand(Kind.LONGS, 0, 0, 0, 1, integers.values());
      case DoubleVector doubles when doubles.validity() == null -> of(doubles.values());
      case ReferenceVector references -> stored(references, LoopOperand::numbers);
      default -> null;
    };
  }

  /** The vector's codes, if they are those of this dictionary. */
  public static @Nullable LoopOperand ofCodes(Vector vector, Dictionary dictionary) {
    return switch (vector) {
      case DictionaryVector coded when coded.dictionary() == dictionary -> of(coded.codes());
      case ReferenceVector references ->
          stored(
              references,
              packed ->
                  packed instanceof Column.Packed.Codes codes && codes.dictionary() == dictionary
                      ? new LoopOperand(
                          Kind.STORED_INTEGERS, codes.width(), codes.data().address(), 0, 1, null)
                      : null);
      default -> null;
    };
  }

  /** The vector's ticks, if all its rows have one of this format. */
  public static @Nullable LoopOperand ofTicks(Vector vector, TimeFormat format) {
    return switch (vector) {
      case TemporalVector times when times.format().equals(format) -> ofNumbers(times.asIntegers());
      case ReferenceVector references ->
          stored(
              references,
              packed ->
                  packed instanceof Column.Packed.Times times
                          && times.step() == 1
                          && times.format().equals(format)
                      ? of(times.steps())
                      : null);
      default -> null;
    };
  }

  private static @Nullable LoopOperand numbers(Column.Packed packed) {
    return switch (packed) {
      case Column.Packed.Integers integers -> of(integers);
      case Column.Packed.Decimals decimals ->
          run(Kind.STORED_DECIMALS, decimals.digits(), decimals.power());
      case Column.Packed.Doubles doubles ->
          new LoopOperand(Kind.STORED_DOUBLES, Double.BYTES, doubles.data().address(), 0, 1, null);
      case Column.Packed.Codes _, Column.Packed.Times _ -> null;
    };
  }

  private static @Nullable LoopOperand stored(
      ReferenceVector references, Function<Column.Packed, @Nullable LoopOperand> reader) {
    int[] rows = references.rows();
    int first = rows[0];
    int last = rows[references.size() - 1];
    // Rows that lie in one chunk have mostly come through a filter, in order.
    if (first < 0
        || last < first
        || !(references.consecutive() || references.liesWithin(first, last))) {
      return null;
    }
    int count = last - first + 1;
    Column.Packed packed = references.column().packed(first, count);
    LoopOperand run = packed == null ? null : reader.apply(packed);
    if (run == null || run.width == 0) {
      return null;
    }
    return references.consecutive()
        ? run
        : new LoopOperand(
            run.kind, run.width, run.address - (long) run.width * first, run.base, run.power, rows);
  }

  /** The integers of a buffer. */
  public static LoopOperand of(Column.Packed.Integers integers) {
    return run(Kind.STORED_INTEGERS, integers, 1);
  }

  private static LoopOperand run(Kind kind, Column.Packed.Integers integers, double power) {
    return new LoopOperand(
        kind, integers.width(), integers.data().address(), integers.base(), power, null);
  }

  public boolean isInteger() {
    return kind == Kind.STORED_INTEGERS || kind == Kind.INTS || kind == Kind.LONGS;
  }

  /** Whether doubles are known to hold all the numbers exactly. */
  public boolean fitsDoubles() {
    return !isInteger()
        || (kind != Kind.LONGS && width < Long.BYTES && base > -(1L << 52) && base < 1L << 52);
  }

  /** The same integers, each greater by an amount. */
  public LoopOperand plus(long amount) {
    return new LoopOperand(kind, width, address, base + amount, power, array);
  }

  /** Appends all that a loop's code depends on. */
  void describe(StringBuilder form) {
    form.append((char) ('a' + kind.ordinal())).append(width).append(array == null ? '-' : '+');
  }
}
