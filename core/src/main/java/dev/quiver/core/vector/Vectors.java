package dev.quiver.core.vector;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/** Conversions between the forms of a vector. */
public final class Vectors {
  /** About what a boxed value takes, without its text or its members. */
  public static final int BYTES_PER_VALUE = 32;

  /** A footprint stops counting here, as a part that boxed values share counts each time. */
  private static final long MOST_COUNTED = Runtime.getRuntime().maxMemory();

  private static final int MOST_UNBOXED_FIELDS = 8;

  private Vectors() {}

  /** A lasting vector of the values, typed where they are scalars. */
  public static Vector of(List<? extends Value> values) {
    VectorBuilder builder = new VectorBuilder(values.size());
    values.forEach(builder::append);
    return builder.build();
  }

  /**
   * Strings and nulls as codes of a new dictionary, so that they can be grouped and tested by
   * entry.
   */
  public static DictionaryVector coded(List<Value> values) {
    SequencedMap<Value, Integer> entries = new LinkedHashMap<>();
    entries.put(Value.NULL, 0);
    int[] codes = new int[values.size()];
    for (int row = 0; row < codes.length; row++) {
      Integer known = entries.putIfAbsent(values.get(row), entries.size());
      codes[row] = known == null ? entries.size() - 1 : known;
    }
    return new DictionaryVector(
        new Dictionary(of(List.copyOf(entries.keySet())), true), codes, codes.length);
  }

  public static List<Value> toList(Vector vector) {
    Value[] values = new Value[vector.size()];
    Arrays.setAll(values, vector::get);
    return Arrays.asList(values);
  }

  /** The vector, with references read; see {@link Column#read} for what stays a reference. */
  public static Vector read(Vector vector, Scratch scratch) {
    return vector instanceof ReferenceVector references ? references.read(scratch) : vector;
  }

  /**
   * As {@link #read}, and with constants and dictionary codes spelt out row by row. A constant null
   * becomes integers that are all null.
   */
  public static Vector flatten(Vector vector, Scratch scratch) {
    return switch (read(vector, scratch)) {
      case ConstantVector(Constant constant, int size)
          when constant.isBoxed() && constant.value().isNull() ->
          new LongVector(new long[size], scratch.bitmap(size), size);
      case ConstantVector(Constant constant, int size) ->
          flatten(constant.row().take(Gather.repeat(0, size, scratch), size, scratch), scratch);
      case DictionaryVector(Dictionary dictionary, int[] codes, int size) ->
          flatten(dictionary.entries().take(codes, size, scratch), scratch);
      case Vector other -> other;
    };
  }

  /** Small boxed objects of one shape as a struct; any other vector as it is. */
  public static Vector unboxed(Vector vector) {
    if (!(vector instanceof BoxedVector
        && vector.size() > 0
        && vector.get(0) instanceof ObjectValue first
        && first.size() <= MOST_UNBOXED_FIELDS)) {
      return vector;
    }
    List<Value> values = toList(vector);
    if (!values.stream()
        .allMatch(
            value -> value instanceof ObjectValue object && object.shape().equals(first.shape()))) {
      return vector;
    }
    Vector[] fields = new Vector[first.size()];
    Arrays.setAll(
        fields,
        field -> of(values.stream().map(value -> ((ObjectValue) value).value(field)).toList()));
    return new StructVector(first.shape(), fields, null, vector.size());
  }

  /** A compact copy that lasts. References and dictionary codes stay what they are. */
  public static Vector copy(Vector vector) {
    if (vector instanceof ConstantVector) {
      return vector;
    }
    VectorBuilder builder = new VectorBuilder(vector.size());
    builder.append(vector);
    return builder.build();
  }

  /** About how many heap bytes a compact vector holds, without what it shares with the store. */
  public static long footprint(Vector vector) {
    return footprint(vector, MOST_COUNTED);
  }

  private static long footprint(Vector vector, long most) {
    long size = vector.size();
    return 48
        + switch (vector) {
          case ConstantVector _ -> 0;
          case BooleanVector _ -> size / 4;
          case LongVector _, DoubleVector _ -> 8 * size;
          case DictionaryVector _, ReferenceVector _ -> 4 * size;
          case TemporalVector times -> times.footprint();
          case StringVector strings -> 8 * size + strings.bytes().length;
          case ListVector list -> 8 * size + footprint(list.elements(), most);
          case StructVector struct -> footprint(struct.fields(), most);
          case VariantVector variant -> 5 * size + footprint(variant.children(), most);
          case BoxedVector boxed ->
              footprint(Arrays.asList(boxed.values()).subList(0, boxed.size()), most);
        };
  }

  private static long footprint(Vector[] vectors, long most) {
    long bytes = 0;
    for (Vector vector : vectors) {
      bytes += footprint(vector, most - bytes);
    }
    return bytes;
  }

  /** About how many heap bytes a boxed value holds. */
  public static long footprint(Value value) {
    return footprint(value, MOST_COUNTED);
  }

  private static long footprint(Value value, long most) {
    List<Value> members =
        value instanceof ArrayValue array
            ? array.elements()
            : value instanceof ObjectValue object ? object.values() : List.of();
    long bytes = value instanceof StringValue(String text) ? 64 + text.length() : BYTES_PER_VALUE;
    return members.isEmpty() ? bytes : bytes + footprint(members, most - bytes);
  }

  private static long footprint(List<Value> values, long most) {
    CancellationScope.poll(values.size());
    long bytes = 0;
    for (int index = 0; index < values.size() && bytes <= most; index++) {
      bytes += footprint(values.get(index), most - bytes);
    }
    return bytes;
  }
}
