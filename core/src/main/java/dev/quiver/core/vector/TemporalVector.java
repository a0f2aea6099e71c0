package dev.quiver.core.vector;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Dates or timestamps, held as ticks of a {@link TimeFormat}. To AQL they are the strings that the
 * format prints, and code that treats this as any {@link StringVector} gets those: all rows are
 * printed when their text is first asked for. Code that knows better works on the ticks, whose
 * order and equality are those of the strings.
 */
public final class TemporalVector extends StringVector {
  /** More rows than this might not fit one array when printed. */
  static final int MOST_ROWS = TypedVectorBuilder.ARRAY_LIMIT / TimeFormat.ROOM;

  private static final byte[] NO_BYTES = {};
  private static final int[] NO_OFFSETS = {};

  private final TimeFormat format;
  private final long[] ticks;

  /** Not volatile: a thread that sees a vector sees its final fields, and all that they reach. */
  private @Nullable StringVector printed;

  /** All ticks lie within the format's range, and those of null rows are zero. */
  public TemporalVector(TimeFormat format, long[] ticks, long @Nullable [] validity, int size) {
    super(NO_BYTES, NO_OFFSETS, NO_OFFSETS, validity, size);
    this.format = format;
    this.ticks = ticks;
  }

  /** The same strings as ticks of the format, or null if it does not print them all. */
  public static @Nullable TemporalVector parse(
      StringVector strings, TimeFormat format, Scratch scratch) {
    if (strings instanceof TemporalVector times && times.format.equals(format)) {
      return times;
    }
    long[] ticks = scratch.longs(strings.size());
    for (int row = 0; row < strings.size(); row++) {
      ticks[row] =
          strings.isNull(row)
              ? 0
              : format.parse(strings.bytes(), strings.starts()[row], strings.ends()[row]);
      if (ticks[row] == TimeFormat.NOT_PRINTED) {
        return null;
      }
    }
    return new TemporalVector(format, ticks, strings.validity(), strings.size());
  }

  /**
   * Integers that equal a tick of the format, or are null, where the values do so. Any other value
   * becomes {@link TimeFormat#NOT_PRINTED}.
   */
  public static LongVector ticksOf(Vector vector, TimeFormat format, Scratch scratch) {
    Vector values = Vectors.flatten(vector, scratch);
    if (values instanceof StringVector strings
        && parse(strings, format, scratch) instanceof TemporalVector times) {
      return times.asIntegers();
    }
    int size = values.size();
    long[] ticks = scratch.longs(size);
    long[] validity = Bits.ones(size, scratch);
    for (int row = 0; row < size; row++) {
      Value value = values.get(row);
      ticks[row] =
          value instanceof StringValue(String text) ? format.parse(text) : TimeFormat.NOT_PRINTED;
      if (value.isNull()) {
        ticks[row] = 0;
        Bits.clear(validity, row);
      }
    }
    return new LongVector(ticks, Bits.count(validity, size) == size ? null : validity, size);
  }

  public TimeFormat format() {
    return format;
  }

  public long[] ticks() {
    return ticks;
  }

  /** The ticks as integers, which sort and group as the strings do. */
  public LongVector asIntegers() {
    return new LongVector(ticks, validity(), size());
  }

  /** Whether the other's ticks can be compared with these. */
  public boolean isLike(TemporalVector other) {
    return format.equals(other.format);
  }

  @Override
  public byte[] bytes() {
    return printed().bytes();
  }

  @Override
  public int[] starts() {
    return printed().starts();
  }

  @Override
  public int[] ends() {
    return printed().ends();
  }

  /** The same rows as plain strings. */
  public StringVector printed() {
    StringVector known = printed;
    return known != null ? known : print();
  }

  /** As {@link #printed()}, in memory that is warm. The text is not kept for later calls. */
  public StringVector printed(Scratch scratch) {
    int size = size();
    byte[] bytes = scratch.bytes(Math.multiplyExact(size, format.width()) + TimeFormat.ROOM);
    int[] starts = scratch.ints(size);
    int[] ends = scratch.ints(size);
    format.print(ticks, validity(), size, bytes, starts, ends);
    return new StringVector(bytes, starts, ends, validity(), size);
  }

  private synchronized StringVector print() {
    if (printed == null) {
      printed = printed(Scratch.HEAP);
    }
    return printed;
  }

  long footprint() {
    StringVector known = printed;
    return 8L * size() + (known == null ? 0 : Vectors.footprint(known));
  }

  @Override
  public Value get(int row) {
    return isNull(row) ? Value.NULL : Value.of(format.print(ticks[row]));
  }

  @Override
  public TemporalVector take(int[] rows, int count, Scratch scratch) {
    return new TemporalVector(
        format,
        Gather.longs(ticks, rows, count, scratch),
        Bits.takeValidity(validity(), rows, count, scratch),
        count);
  }

  @Override
  public TemporalVector slice(int from, int count, Scratch scratch) {
    LongVector stretch = (LongVector) asIntegers().slice(from, count, scratch);
    return new TemporalVector(format, stretch.values(), stretch.validity(), count);
  }
}
