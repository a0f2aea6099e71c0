package dev.quiver.core.vector;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects values of any types into one lasting vector of the narrowest kind that holds them.
 * References, the codes of one lasting dictionary and the ticks of one format are kept as they are,
 * integers among doubles become doubles where that is exact, and any other mixture becomes a
 * variant.
 */
public final class VectorBuilder {
  /** Past this many kinds of value, further kinds are boxed. */
  private static final int PART_LIMIT = 12;

  private final int expected;
  private final List<TypedVectorBuilder> parts = new ArrayList<>(2);
  private byte[] tags = new byte[0];
  private int[] positions = new int[0];
  private int size;

  /** The part from before {@link #clear}, whose arrays the next rows may get. */
  private @Nullable TypedVectorBuilder spare;

  public VectorBuilder() {
    this(16);
  }

  /** Makes room for {@code expected} rows; more may follow. */
  public VectorBuilder(int expected) {
    this.expected = expected;
  }

  public int size() {
    return size;
  }

  public void append(Vector vector) {
    append(vector, 0, vector.size());
  }

  /** Appends {@code count} rows, starting at {@code from}. */
  public void append(Vector vector, int from, int count) {
    if (count == 0) {
      return;
    }
    switch (vector) {
      case ConstantVector(Constant constant, int _) -> appendRepeats(constant, count);
      case VariantVector variant -> appendRuns(variant, from, from + count);
      case BoxedVector boxed -> {
        for (int row = from; row < from + count; row++) {
          append(boxed.values()[row]);
        }
      }
      case DictionaryVector coded
          when coded.dictionary().isShortLived()
              || (!parts.isEmpty() && !parts.getFirst().accepts(coded, from, count)) -> {
        int[] codes = Arrays.copyOfRange(coded.codes(), from, from + count);
        decodeFirstPart();
        append(coded.dictionary().entries().take(codes, count, Scratch.HEAP));
      }
      case StringVector strings -> appendStrings(strings, from, count);
      case FlatVector _, DictionaryVector _, ReferenceVector _ -> appendTyped(vector, from, count);
    }
  }

  public void append(Value value) {
    switch (value) {
      case NullValue _ -> appendNulls(1);
      case BooleanValue(boolean truth) ->
          appendTyped(new BooleanVector(new long[] {truth ? 1 : 0}, null, 1), 0, 1);
      case LongValue(long number) ->
          appendTyped(new LongVector(new long[] {number}, null, 1), 0, 1);
      case DoubleValue(double number) ->
          appendTyped(new DoubleVector(new double[] {number}, null, 1), 0, 1);
      case StringValue(String text) -> {
        byte[] bytes = text.getBytes(UTF_8);
        appendStrings(
            new StringVector(bytes, new int[] {0}, new int[] {bytes.length}, null, 1), 0, 1);
      }
      case ArrayValue _, ObjectValue _ ->
          appendTyped(new BoxedVector(new Value[] {value}, 1), 0, 1);
    }
  }

  public void appendNulls(int count) {
    if (!parts.isEmpty()) {
      tag(0, count);
      parts.getFirst().addNulls(count);
    }
    size = Math.addExact(size, count);
  }

  /** The rows so far. The result stays valid when more are appended. */
  public Vector build() {
    return switch (parts.size()) {
      case 0 -> Constant.NULL.repeat(size);
      case 1 -> parts.getFirst().build();
      default ->
          new VariantVector(
              parts.stream().map(TypedVectorBuilder::build).toArray(Vector[]::new),
              tags,
              positions,
              size);
    };
  }

  /** Starts over, in the same memory where it can. What was built before is no longer valid. */
  public void clear() {
    spare = parts.size() == 1 ? parts.getFirst() : spare;
    parts.clear();
    size = 0;
  }

  private void appendRepeats(Constant constant, int count) {
    switch (constant.value().type()) {
      case NULL -> appendNulls(count);
      case ARRAY, OBJECT ->
          appendTyped(
              new BoxedVector(
                  Collections.nCopies(count, constant.value()).toArray(Value[]::new), count),
              0,
              count);
      case BOOL, NUMBER, STRING -> append(constant.row().take(new int[count], count, Scratch.HEAP));
    }
  }

  private void appendRuns(VariantVector variant, int from, int end) {
    for (int row = from; row < end; ) {
      int first = row++;
      while (row < end
          && variant.tags()[row] == variant.tags()[first]
          && variant.positions()[row] == variant.positions()[row - 1] + 1) {
        row++;
      }
      append(variant.children()[variant.tags()[first]], variant.positions()[first], row - first);
    }
  }

  /** Strings join the ticks before them, if these have a format that prints them. */
  private void appendStrings(StringVector strings, int from, int count) {
    decodeFirstPart();
    if (parts.size() == 1
        && parts.getFirst() instanceof TemporalVectorBuilder part
        && !part.isReusableFor(strings)
        && TemporalVector.parse(
                (StringVector) strings.slice(from, count, Scratch.HEAP), part.format, Scratch.HEAP)
            instanceof TemporalVector parsed) {
      appendTyped(parsed, 0, count);
    } else {
      appendTyped(strings, from, count);
    }
  }

  private void appendTyped(Vector rows, int from, int count) {
    if (!(rows instanceof DictionaryVector)) {
      decodeFirstPart();
    }
    Vector vector = rows;
    if (!parts.isEmpty()
        && !(parts.getFirst() instanceof TemporalVectorBuilder ticks
            && ticks.accepts(rows, from, count))) {
      printFirstPart();
      vector = rows instanceof TemporalVector times ? times.printed() : rows;
    }
    int tag = 0;
    while (tag < parts.size() && !parts.get(tag).accepts(vector, from, count)) {
      tag++;
    }
    if (tag == parts.size()) {
      if (tag >= PART_LIMIT
          && (vector instanceof StructVector || vector instanceof ReferenceVector)) {
        for (int row = from; row < from + count; row++) {
          append(vector.get(row));
        }
        return;
      }
      addPart(vector, count);
    }
    tag(tag, count);
    parts.get(tag).add(vector, from, count);
    size = Math.addExact(size, count);
  }

  private void addPart(Vector vector, int count) {
    TypedVectorBuilder part = spare;
    spare = null;
    if (part != null && part.isReusableFor(vector)) {
      part.clear();
    } else {
      part =
          TypedVectorBuilder.of(vector, parts.isEmpty() ? Math.max(expected, size + count) : count);
    }
    if (parts.isEmpty()) {
      part.addNulls(size);
    } else if (parts.size() == 1) {
      tags = new byte[Math.max(expected, size)];
      positions = Gather.sequence(0, tags.length, Scratch.HEAP);
    }
    parts.add(part);
  }

  /** Codes are kept only while they are all that there is. */
  private void decodeFirstPart() {
    if (parts.size() == 1 && parts.getFirst() instanceof DictionaryVectorBuilder coded) {
      Vector values = Vectors.flatten(coded.build(), Scratch.HEAP);
      parts.clear();
      size = 0;
      append(values);
    }
  }

  /** Ticks too are kept only while they are all that there is. */
  private void printFirstPart() {
    if (parts.getFirst() instanceof TemporalVectorBuilder ticks) {
      parts.clear();
      size = 0;
      append(ticks.build().printed());
    }
  }

  private void tag(int tag, int count) {
    if (parts.size() < 2) {
      return;
    }
    if (size + count > tags.length) {
      tags = Arrays.copyOf(tags, TypedVectorBuilder.grown(tags.length, size + count));
      positions = Arrays.copyOf(positions, tags.length);
    }
    int first = parts.get(tag).size;
    for (int index = 0; index < count; index++) {
      tags[size + index] = (byte) tag;
      positions[size + index] = first + index;
    }
  }
}
