package dev.quiver.exec.kernel.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Collation;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.PackedColumnFilters;
import dev.quiver.functions.ScalarOperator;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The values that stand in some order to constants, made ready for each type of vector. */
public final class ValueInterval {
  /** That {@code value operator limit} holds, for equality or one of the four orders. */
  public record Bound(ScalarOperator operator, Value limit) {}

  static final ValueInterval ZERO =
      new ValueInterval(List.of(new Bound(ScalarOperator.EQUAL, Value.of(0))));

  private final List<Bound> bounds;
  private final boolean nullPasses;

  // The numbers that pass. A range that is empty has its ends crossed.
  private long leastLong = Long.MIN_VALUE;
  private long greatestLong = Long.MAX_VALUE;
  private double leastDouble = -Double.MAX_VALUE;
  private double greatestDouble = Double.MAX_VALUE;

  /** The UTF-8 of each limit that is a string. */
  private final byte[] @Nullable [] texts;

  /** The ticks that pass; none if the ends are crossed. */
  private record Ticks(long least, long greatest) {}

  private final Map<TimeFormat, Ticks> ticks = new ConcurrentHashMap<>();

  public ValueInterval(List<Bound> bounds) {
    this.bounds = bounds;
    nullPasses = test(Value.NULL);
    texts = new byte[bounds.size()][];
    for (int index = 0; index < texts.length; index++) {
      Bound bound = bounds.get(index);
      if (bound.limit() instanceof NumberValue number) {
        narrow(bound.operator(), number);
      } else if (!bound.operator().test(Value.of(0), bound.limit())) {
        excludeLongs();
        leastDouble = Double.POSITIVE_INFINITY;
      }
      texts[index] =
          bound.limit() instanceof StringValue(String text) ? text.getBytes(UTF_8) : null;
    }
  }

  /** The operator that gives the same with its operands swapped. */
  public static ScalarOperator mirror(ScalarOperator operator) {
    return switch (operator) {
      case LESS -> ScalarOperator.GREATER;
      case LESS_OR_EQUAL -> ScalarOperator.GREATER_OR_EQUAL;
      case GREATER -> ScalarOperator.LESS;
      case GREATER_OR_EQUAL -> ScalarOperator.LESS_OR_EQUAL;
      default -> operator;
    };
  }

  /**
   * Takes the long and the double nearest to the limit, and steps past them if they do not pass
   * themselves.
   */
  private void narrow(ScalarOperator operator, NumberValue limit) {
    long integer = limit.asLong();
    double real = limit.asDouble();
    if (operator != ScalarOperator.LESS && operator != ScalarOperator.LESS_OR_EQUAL) {
      ScalarOperator above =
          operator == ScalarOperator.EQUAL ? ScalarOperator.GREATER_OR_EQUAL : operator;
      boolean passes = above.test(Value.of(integer), limit);
      if (!passes && integer == Long.MAX_VALUE) {
        excludeLongs();
      } else {
        leastLong = Math.max(leastLong, passes ? integer : integer + 1);
      }
      leastDouble =
          Math.max(leastDouble, above.test(Value.of(real), limit) ? real : Math.nextUp(real));
    }
    if (operator != ScalarOperator.GREATER && operator != ScalarOperator.GREATER_OR_EQUAL) {
      ScalarOperator below =
          operator == ScalarOperator.EQUAL ? ScalarOperator.LESS_OR_EQUAL : operator;
      boolean passes = below.test(Value.of(integer), limit);
      if (!passes && integer == Long.MIN_VALUE) {
        excludeLongs();
      } else {
        greatestLong = Math.min(greatestLong, passes ? integer : integer - 1);
      }
      greatestDouble =
          Math.min(greatestDouble, below.test(Value.of(real), limit) ? real : Math.nextDown(real));
    }
  }

  /** Any string has a place among those of a format, so that each bound is one on the ticks. */
  private Ticks passing(TimeFormat format) {
    long least = format.first();
    long greatest = format.last();
    for (Bound bound : bounds) {
      ScalarOperator operator = bound.operator();
      if (bound.limit() instanceof StringValue(String text)) {
        long tick = format.parse(text);
        long from = tick == TimeFormat.NOT_PRINTED ? format.firstFrom(text) : tick;
        long after = tick == TimeFormat.NOT_PRINTED ? from : tick + 1;
        if (operator != ScalarOperator.LESS && operator != ScalarOperator.LESS_OR_EQUAL) {
          least = Math.max(least, operator == ScalarOperator.GREATER ? after : from);
        }
        if (operator != ScalarOperator.GREATER && operator != ScalarOperator.GREATER_OR_EQUAL) {
          greatest = Math.min(greatest, (operator == ScalarOperator.LESS ? from : after) - 1);
        }
      } else if (!operator.test(Value.of(""), bound.limit())) {
        greatest = format.first() - 1;
      }
    }
    return new Ticks(least, greatest);
  }

  private void excludeLongs() {
    leastLong = Long.MAX_VALUE;
    greatestLong = Long.MIN_VALUE;
  }

  private boolean test(Value value) {
    for (Bound bound : bounds) {
      if (!bound.operator().test(value, bound.limit())) {
        return false;
      }
    }
    return true;
  }

  /** The rows that pass. The vector has been read. */
  public long[] test(Vector vector, Scratch scratch) {
    int size = vector.size();
    if (vector instanceof FlatVector flat) {
      return Masks.withNulls(
          testPresent(flat, scratch), flat.validity(), nullPasses, size, scratch);
    }
    return switch (vector) {
      case ConstantVector constant -> Masks.all(test(constant.get(0)), size, scratch);
      case DictionaryVector _ -> test(Vectors.flatten(vector, scratch), scratch);
      case VariantVector variant ->
          BooleanCasts.ofPieces(variant, scratch, piece -> test(piece, scratch));
      case ReferenceVector objects ->
          Masks.withNulls(
              testComposite(objects, ObjectValue.EMPTY, scratch),
              BooleanCasts.present(objects, scratch),
              nullPasses,
              size,
              scratch);
      default -> BooleanCasts.where(size, scratch, row -> test(vector.get(row)));
    };
  }

  private long[] testPresent(FlatVector vector, Scratch scratch) {
    int size = vector.size();
    long[] mask = scratch.bitmap(size);
    switch (vector) {
      case LongVector integers -> {
        if (leastLong <= greatestLong) {
          LoopDispatch.forSize(size)
              .between(integers.values(), 0, size, leastLong, greatestLong, mask);
        }
      }
      case DoubleVector doubles -> {
        if (leastDouble <= greatestDouble) {
          LoopDispatch.forSize(size)
              .between(doubles.values(), 0, size, leastDouble, greatestDouble, mask);
        }
      }
      case BooleanVector booleans -> {
        long whenTrue = test(Value.of(true)) ? -1 : 0;
        long whenFalse = test(Value.of(false)) ? -1 : 0;
        for (int word = 0; word < Bits.words(size); word++) {
          mask[word] = (booleans.bits()[word] & whenTrue) | (~booleans.bits()[word] & whenFalse);
        }
        Bits.clearTail(mask, size);
      }
      case TemporalVector times -> {
        Ticks range = ticks.computeIfAbsent(times.format(), this::passing);
        if (range.least() <= range.greatest()) {
          LoopDispatch.forSize(size)
              .between(times.ticks(), 0, size, range.least(), range.greatest(), mask);
        }
      }
      case StringVector strings -> mask = testStrings(strings, scratch);
      case ListVector _ -> mask = testComposite(vector, ArrayValue.EMPTY, scratch);
      case StructVector _ -> mask = testComposite(vector, ObjectValue.EMPTY, scratch);
    }
    return mask;
  }

  /** Arrays or objects, which need not be looked at unless a limit is of their type. */
  private long[] testComposite(Vector vector, Value sample, Scratch scratch) {
    for (Bound bound : bounds) {
      if (bound.limit().type() == sample.type()) {
        return BooleanCasts.where(vector.size(), scratch, row -> test(vector.get(row)));
      }
    }
    return Masks.all(test(sample), vector.size(), scratch);
  }

  private long[] testStrings(StringVector strings, Scratch scratch) {
    int size = strings.size();
    long[] mask = Bits.ones(size, scratch);
    for (int index = 0; index < texts.length; index++) {
      Bound bound = bounds.get(index);
      byte[] text = texts[index];
      if (text == null) {
        mask = bound.operator().test(Value.of(""), bound.limit()) ? mask : scratch.bitmap(size);
      } else if (bound.operator() == ScalarOperator.EQUAL) {
        mask = Masks.and(mask, equalTo(strings, text, scratch), size, scratch);
      } else {
        keepOrdered(strings, bound.operator(), text, mask);
      }
    }
    return mask;
  }

  private static long[] equalTo(StringVector strings, byte[] text, Scratch scratch) {
    byte[] bytes = strings.bytes();
    int[] starts = strings.starts();
    int[] ends = strings.ends();
    int last = text.length - 1;
    long[] mask = scratch.bitmap(strings.size());
    for (int row = 0; row < strings.size(); row++) {
      // Strings of one column tend to share their start, so the last byte tells more.
      if (ends[row] - starts[row] == text.length
          && (last < 0 || bytes[ends[row] - 1] == text[last])
          && Arrays.equals(bytes, starts[row], ends[row], text, 0, text.length)) {
        Bits.set(mask, row);
      }
    }
    return mask;
  }

  private static void keepOrdered(
      StringVector strings, ScalarOperator operator, byte[] text, long[] mask) {
    int sign = operator == ScalarOperator.LESS || operator == ScalarOperator.LESS_OR_EQUAL ? 1 : -1;
    int slack = operator == ScalarOperator.LESS || operator == ScalarOperator.GREATER ? 0 : 1;
    for (int word = 0; word < Bits.words(strings.size()); word++) {
      long kept = 0;
      for (long bits = mask[word]; bits != 0; bits &= bits - 1) {
        int row = (word << 6) + Long.numberOfTrailingZeros(bits);
        int order =
            Collation.compare(
                strings.bytes(), strings.starts()[row], strings.ends()[row], text, 0, text.length);
        kept |= (long) ((sign * Integer.signum(order) - slack) >>> 31) << row;
      }
      mask[word] = kept;
    }
  }

  /** The rows of a stored buffer that pass, or null for dictionary codes. */
  public long @Nullable [] test(Column.Packed packed, int size, Scratch scratch) {
    long[] mask = scratch.bitmap(size);
    switch (packed) {
      case Column.Packed.Integers integers ->
          testIntegers(integers, leastLong, greatestLong, size, mask);
      case Column.Packed.Decimals(Column.Packed.Integers digits, double power) -> {
        if (leastDouble <= greatestDouble) {
          testIntegers(
              digits,
              leastDigits(leastDouble, power),
              -leastDigits(-greatestDouble, power),
              size,
              mask);
        }
      }
      case Column.Packed.Doubles(MemorySegment data) -> {
        if (leastDouble <= greatestDouble) {
          PackedColumnFilters.betweenDoubles(
              LoopDispatch.forSize(size), data, size, leastDouble, greatestDouble, mask);
        }
      }
      case Column.Packed.Times(Column.Packed.Integers steps, long step, TimeFormat format) -> {
        Ticks range = ticks.computeIfAbsent(format, this::passing);
        testIntegers(
            steps,
            Math.ceilDiv(range.least(), step),
            Math.floorDiv(range.greatest(), step),
            size,
            mask);
      }
      case Column.Packed.Codes _ -> mask = null;
    }
    return mask;
  }

  /** The least digits, of those that doubles hold exactly, whose quotient reaches the limit. */
  private static long leastDigits(double limit, double power) {
    long exact = NumberValue.EXACT_INTEGER_LIMIT;
    long digits = Math.clamp((long) (limit * power), -exact, exact) - 4;
    while (digits < exact && (double) digits / power < limit) {
      digits++;
    }
    return digits;
  }

  private static void testIntegers(
      Column.Packed.Integers integers, long least, long greatest, int size, long[] mask) {
    long base = integers.base();
    boolean narrow = integers.width() < Long.BYTES;
    // An end that is too far from the base for a long lies beyond all values, on one side or the
    // other.
    boolean leastBeyond = ((least ^ base) & (least ^ (least - base))) < 0;
    boolean greatestBeyond = ((greatest ^ base) & (greatest ^ (greatest - base))) < 0;
    if (least > greatest
        || (leastBeyond && least > base)
        || (greatestBeyond && greatest < base)
        || (narrow && greatest < base)) {
      return;
    }
    PackedColumnFilters.between(
        LoopDispatch.forSize(size),
        integers.data(),
        integers.width(),
        size,
        leastBeyond ? Long.MIN_VALUE : least - base,
        greatestBeyond ? Long.MAX_VALUE : greatest - base,
        mask);
  }
}
