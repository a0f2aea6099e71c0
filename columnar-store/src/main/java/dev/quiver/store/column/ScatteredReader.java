package dev.quiver.store.column;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads any rows of any slices, one by one, into a vector for each type that occurs. The slower
 * general case: plain strings and arrays across groups, residuals, and the write buffer.
 */
final class ScatteredReader {
  private static final int LONGS = 0;
  private static final int DOUBLES = 1;
  private static final int BOOLEANS = 2;
  private static final int STRINGS = 3;
  private static final int CODES = 4;
  private static final int LISTS = 5;
  private static final int BOXED_LISTS = 6;
  private static final int OBJECTS = 7;
  private static final int TIMES = 8;
  private static final int KINDS = 9;

  /** A join or a loop repeats a row, and a string of this length is copied only once for that. */
  private static final int LONG_TEXT_BYTES = 4096;

  /** Likewise for an array of this many elements. */
  private static final int LONG_ARRAY = 16;

  /** For such strings and arrays, where in the batch each row id came first. */
  private final Map<Integer, Integer> longValues = new HashMap<>();

  private final StoredColumn column;
  private final ReferenceVector rows;
  private final Scratch scratch;
  private final int count;
  private final long[] @Nullable [] validities = new long[KINDS][];
  private final byte[] kinds;

  /** Each row's number, bits, tick or code, or its range's start over its end. */
  private final long[] words;

  private final List<Value> boxedElements = new ArrayList<>();
  private byte[] text = new byte[0];
  private int textSize;
  private @Nullable Dictionary dictionary;

  /** That of the first times. Those of another are read as strings. */
  private @Nullable TimeFormat format;

  private boolean inexact;

  private ScatteredReader(StoredColumn column, ReferenceVector rows, Scratch scratch) {
    this.column = column;
    this.rows = rows;
    this.scratch = scratch;
    count = rows.size();
    kinds = scratch.bytes(count);
    words = scratch.longs(count);
    Arrays.fill(kinds, 0, count, (byte) -1);
  }

  static Vector read(StoredColumn column, ReferenceVector rows, Scratch scratch) {
    ScatteredReader reader = new ScatteredReader(column, rows, scratch);
    RowIdSpace space = column.space();
    for (int index = 0; index < rows.size(); index++) {
      int row = rows.rows()[index];
      if (row >= 0 && !reader.addRepeated(index, row)) {
        int before = reader.textSize;
        int elements = reader.boxedElements.size();
        int group = space.group(row);
        int position = row - space.firstRows()[group];
        ColumnSlice slice = column.slice(group);
        if (slice instanceof ColumnChunk chunk) {
          reader.addStored(index, chunk, group, position);
        } else {
          reader.addBoxed(index, slice.get(position));
        }
        if (reader.textSize - before >= LONG_TEXT_BYTES
            || reader.boxedElements.size() - elements >= LONG_ARRAY) {
          reader.longValues.put(row, index);
        }
      }
    }
    return reader.build();
  }

  private boolean addRepeated(int index, int row) {
    Integer first = longValues.isEmpty() ? null : longValues.get(row);
    if (first != null) {
      add(index, kinds[first], words[first]);
    }
    return first != null;
  }

  private void addStored(int index, ColumnChunk chunk, int group, int position) {
    for (TypedPart part : chunk.parts()) {
      int slot = part.presence().slot(position);
      if (slot < 0) {
        continue;
      }
      PartData data = part.data();
      if (data instanceof PlainStrings strings) {
        int start = textSize;
        textSize = strings.copy(slot, reserve(strings.room(slot)), start);
        addRange(index, STRINGS, start, textSize);
      } else if (data instanceof PartData.Objects) {
        add(index, OBJECTS, 0);
      } else if (data instanceof PartData.Codes(FrameOfReferenceIntegers codes)) {
        dictionary = column.dictionary(chunk);
        add(index, CODES, codes.get(slot));
      } else if (data instanceof PartData.Times times
          && (format == null || format.equals(times.format()))) {
        format = times.format();
        add(index, TIMES, times.steps().get(slot) * times.step());
      } else if (data instanceof PartData.Lists(LinearOffsets offsets)
          && column.elements() instanceof StoredColumn elements) {
        int first = elements.space().firstRows()[group];
        addRange(index, LISTS, first + offsets.get(slot), first + offsets.get(slot + 1));
      } else {
        addBoxed(index, chunk.value(data, slot, position));
      }
      return;
    }
  }

  private void addBoxed(int index, Value value) {
    switch (value) {
      case NullValue _ -> {}
      case LongValue(long number) -> {
        inexact |= !FlatGather.isExact(number);
        add(index, LONGS, number);
      }
      case DoubleValue(double number) -> add(index, DOUBLES, Double.doubleToRawLongBits(number));
      case BooleanValue(boolean truth) -> add(index, BOOLEANS, truth ? 1 : 0);
      case StringValue(String string)
          when format != null && format.parse(string) != TimeFormat.NOT_PRINTED ->
          add(index, TIMES, format.parse(string));
      case StringValue(String string) -> {
        byte[] bytes = string.getBytes(UTF_8);
        System.arraycopy(bytes, 0, reserve(bytes.length), textSize, bytes.length);
        textSize += bytes.length;
        addRange(index, STRINGS, textSize - bytes.length, textSize);
      }
      case ArrayValue array -> {
        boxedElements.addAll(array.elements());
        addRange(index, BOXED_LISTS, boxedElements.size() - array.size(), boxedElements.size());
      }
      case ObjectValue _ -> add(index, OBJECTS, 0);
    }
  }

  private byte[] reserve(int length) {
    long needed = (long) textSize + length + PlainStrings.SLACK;
    if (needed > text.length) {
      byte[] larger =
          scratch.bytes(
              Math.max(
                  MissingRows.checkLength(needed),
                  (int) Math.min(1 << 30, Math.max(2L * text.length, 16L * count))));
      System.arraycopy(text, 0, larger, 0, textSize);
      text = larger;
    }
    return text;
  }

  private void addRange(int index, int kind, int start, int end) {
    add(index, kind, ((long) start << 32) | end);
  }

  private void add(int index, int kind, long word) {
    long[] validity = validities[kind];
    if (validity == null) {
      validity = scratch.bitmap(count);
      validities[kind] = validity;
    }
    Bits.set(validity, index);
    kinds[index] = (byte) kind;
    words[index] = word;
  }

  private Vector build() {
    if (validities[LONGS] != null && validities[DOUBLES] != null && !inexact) {
      validities[LONGS] = null;
      for (int index = 0; index < count; index++) {
        if (kinds[index] == LONGS) {
          add(index, DOUBLES, Double.doubleToRawLongBits((double) words[index]));
        }
      }
    }
    List<Vector> children = new ArrayList<>(2);
    byte[] tags = new byte[KINDS];
    for (int kind = 0; kind < KINDS; kind++) {
      long[] validity = validities[kind];
      if (validity != null) {
        tags[kind] = (byte) children.size();
        children.add(child(kind, Bits.count(validity, count) == count ? null : validity));
      }
    }
    if (children.size() < 2) {
      return children.isEmpty() ? Constant.NULL.repeat(count) : children.getFirst();
    }
    for (int index = 0; index < count; index++) {
      kinds[index] = kinds[index] < 0 ? 0 : tags[kinds[index]];
    }
    return new VariantVector(
        children.toArray(new Vector[0]), kinds, Gather.sequence(0, count, scratch), count);
  }

  /** The rows of one kind, with all others null. */
  private Vector child(int kind, long @Nullable [] validity) {
    long[] own = scratch.longs(count);
    for (int index = 0; index < count; index++) {
      own[index] = kinds[index] == kind ? words[index] : 0;
    }
    return switch (kind) {
      case LONGS -> new LongVector(own, validity, count);
      case DOUBLES -> {
        double[] values = scratch.doubles(count);
        for (int index = 0; index < count; index++) {
          values[index] = Double.longBitsToDouble(own[index]);
        }
        yield new DoubleVector(values, validity, count);
      }
      case BOOLEANS -> {
        long[] bits = scratch.bitmap(count);
        for (int index = 0; index < count; index++) {
          bits[index >>> 6] |= own[index] << index;
        }
        yield new BooleanVector(bits, validity, count);
      }
      case STRINGS -> new StringVector(text, halves(own, 32), halves(own, 0), validity, count);
      case TIMES -> new TemporalVector(requireNonNull(format), own, validity, count);
      case CODES -> new DictionaryVector(requireNonNull(dictionary), halves(own, 0), count);
      case LISTS ->
          ColumnChunkReader.lists(
              requireNonNull(column.elements()),
              halves(own, 32),
              halves(own, 0),
              validity,
              count,
              scratch);
      case BOXED_LISTS ->
          new ListVector(
              Vectors.of(boxedElements), halves(own, 32), halves(own, 0), validity, count);
      default -> {
        int[] ids = scratch.ints(count);
        for (int index = 0; index < count; index++) {
          ids[index] = kinds[index] == kind ? rows.rows()[index] : -1;
        }
        yield new ReferenceVector(column, ids, false, count);
      }
    };
  }

  private int[] halves(long[] own, int shift) {
    int[] halves = scratch.ints(count);
    for (int index = 0; index < count; index++) {
      halves[index] = (int) (own[index] >>> shift);
    }
    return halves;
  }
}
