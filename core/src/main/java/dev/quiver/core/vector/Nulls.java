package dev.quiver.core.vector;

import java.util.Arrays;

/** Puts nulls among values that lie close together, as files store them. */
public final class Nulls {
  private Nulls() {}

  /** A vector with the values in turn at the rows that have a bit, and null at the others. */
  public static Vector spread(Vector values, long[] validity, int size, Scratch scratch) {
    if (values.size() == size) {
      return values;
    }
    if (values.size() == 0) {
      return Constant.NULL.repeat(size);
    }
    int[] rows = scratch.ints(values.size());
    for (int word = 0, count = 0; word < Bits.words(size); word++) {
      for (long bits = validity[word]; bits != 0; bits &= bits - 1) {
        rows[count++] = 64 * word + Long.numberOfTrailingZeros(bits);
      }
    }
    int count = values.size();
    long[] valid =
        values instanceof FlatVector flat && flat.validity() != null
            ? bits(flat.validity(), rows, count, size, scratch)
            : validity;
    return switch (values) {
      case DictionaryVector coded ->
          new DictionaryVector(
              coded.dictionary(), ints(coded.codes(), rows, count, size, scratch), size);
      case TemporalVector times ->
          new TemporalVector(
              times.format(), longs(times.ticks(), rows, count, size, scratch), valid, size);
      case StringVector strings ->
          new StringVector(
              strings.bytes(),
              ints(strings.starts(), rows, count, size, scratch),
              ints(strings.ends(), rows, count, size, scratch),
              valid,
              size);
      case BooleanVector truths ->
          new BooleanVector(bits(truths.bits(), rows, count, size, scratch), valid, size);
      case LongVector integers ->
          new LongVector(longs(integers.values(), rows, count, size, scratch), valid, size);
      case DoubleVector doubles -> {
        double[] spread = scratch.doubles(size);
        Arrays.fill(spread, 0, size, 0);
        for (int index = 0; index < count; index++) {
          spread[rows[index]] = doubles.values()[index];
        }
        yield new DoubleVector(spread, valid, size);
      }
      case ListVector list ->
          new ListVector(
              list.elements(),
              ints(list.starts(), rows, count, size, scratch),
              ints(list.ends(), rows, count, size, scratch),
              valid,
              size);
      case StructVector struct -> {
        Vector[] fields = new Vector[struct.fields().length];
        Arrays.setAll(fields, field -> spread(struct.fields()[field], validity, size, scratch));
        yield new StructVector(struct.shape(), fields, valid, size);
      }
      default -> {
        VectorBuilder builder = new VectorBuilder(size);
        for (int index = 0; index < count; index++) {
          builder.appendNulls(rows[index] - builder.size());
          builder.append(values, index, 1);
        }
        builder.appendNulls(size - builder.size());
        yield builder.build();
      }
    };
  }

  private static long[] longs(long[] values, int[] rows, int count, int size, Scratch scratch) {
    long[] spread = scratch.longs(size);
    Arrays.fill(spread, 0, size, 0);
    for (int index = 0; index < count; index++) {
      spread[rows[index]] = values[index];
    }
    return spread;
  }

  private static int[] ints(int[] values, int[] rows, int count, int size, Scratch scratch) {
    int[] spread = scratch.ints(size);
    Arrays.fill(spread, 0, size, 0);
    for (int index = 0; index < count; index++) {
      spread[rows[index]] = values[index];
    }
    return spread;
  }

  private static long[] bits(long[] values, int[] rows, int count, int size, Scratch scratch) {
    long[] spread = scratch.bitmap(size);
    for (int index = 0; index < count; index++) {
      spread[rows[index] >>> 6] |= ((values[index >>> 6] >>> index) & 1) << rows[index];
    }
    return spread;
  }
}
