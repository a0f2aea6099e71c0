package dev.quiver.exec.hash;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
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
import java.util.Arrays;

/** The {@link ValueHash} of each row, the same whatever kind of vector holds the value. */
public final class RowHashes {
  private static final int MOST_ELEMENTS = 1 << 22;

  private RowHashes() {}

  /** The hashes of compound keys, in scratch memory; with no columns, zeros. */
  public static long[] of(Vector[] columns, int size, Scratch scratch) {
    if (columns.length == 0) {
      long[] zeros = scratch.longs(size);
      Arrays.fill(zeros, 0, size, 0);
      return zeros;
    }
    long[] hashes = of(columns[0], scratch);
    for (int column = 1; column < columns.length; column++) {
      long[] next = of(columns[column], scratch);
      for (int row = 0; row < size; row++) {
        hashes[row] = ValueHash.combine(hashes[row], next[row]);
      }
    }
    return hashes;
  }

  /** The hashes of one column, in scratch memory that the caller may change. */
  public static long[] of(Vector column, Scratch scratch) {
    Vector vector = Vectors.read(column, scratch);
    int size = vector.size();
    if (vector instanceof DictionaryVector coded) {
      return Gather.longs(coded.dictionary().hashes(), coded.codes(), size, scratch);
    }
    if (vector instanceof ReferenceVector objects
        && objects.apart(scratch) instanceof Vector structs) {
      return of(structs, scratch);
    }
    long[] hashes = scratch.longs(size);
    switch (vector) {
      case StructVector struct -> hash(struct, hashes, scratch);
      case ListVector list when hash(list, hashes, scratch) -> {}
      case ConstantVector constant ->
          Arrays.fill(hashes, 0, size, ValueHash.of(constant.constant().value()));
      case LongVector integers ->
          LoopDispatch.forSize(size).hash(integers.values(), 0, size, hashes);
      case DoubleVector doubles -> hash(doubles.values(), size, hashes);
      case TemporalVector times -> hash(times.printed(scratch), hashes);
      case StringVector strings -> hash(strings, hashes);
      case VariantVector variant -> hash(variant, hashes, scratch);
      default -> {
        for (int row = 0; row < size; row++) {
          hashes[row] = ValueHash.of(vector.get(row));
        }
      }
    }
    if (vector instanceof FlatVector flat && flat.validity() != null) {
      for (int row = 0; row < size; row++) {
        hashes[row] = flat.isNull(row) ? ValueHash.NULL : hashes[row];
      }
    }
    return hashes;
  }

  private static void hash(double[] values, int size, long[] hashes) {
    for (int row = 0; row < size; row++) {
      hashes[row] = ValueHash.of(values[row]);
    }
  }

  private static void hash(StringVector strings, long[] hashes) {
    for (int row = 0; row < strings.size(); row++) {
      hashes[row] = ValueHash.of(strings.bytes(), strings.starts()[row], strings.ends()[row]);
    }
  }

  private static void hash(VariantVector variant, long[] hashes, Scratch scratch) {
    int[] rows = scratch.ints(variant.size());
    for (int tag = 0; tag < variant.children().length; tag++) {
      int count = variant.rowsOf(tag, rows);
      if (count > 0) {
        long[] part = of(variant.part(tag, rows, count, scratch), scratch);
        for (int index = 0; index < count; index++) {
          hashes[rows[index]] = part[index];
        }
      }
    }
  }

  private static void hash(StructVector struct, long[] hashes, Scratch scratch) {
    Arrays.fill(hashes, 0, struct.size(), ValueHash.EMPTY_OBJECT);
    for (int field = 0; field < struct.fields().length; field++) {
      int mark = scratch.mark();
      long name = ValueHash.of(struct.shape().name(field));
      long[] members = of(struct.fields()[field], scratch);
      for (int row = 0; row < struct.size(); row++) {
        hashes[row] += ValueHash.member(name, members[row]);
      }
      scratch.release(mark);
    }
  }

  /** Gives false if the elements are too many to lay out at once. */
  private static boolean hash(ListVector list, long[] hashes, Scratch scratch) {
    int size = list.size();
    int[] offsets = scratch.ints(size + 1);
    offsets[0] = 0;
    for (int row = 0; row < size; row++) {
      int length = list.ends()[row] - list.starts()[row];
      if (length > MOST_ELEMENTS - offsets[row]) {
        return false;
      }
      offsets[row + 1] = offsets[row] + length;
    }
    long[] members =
        offsets[size] == 0
            ? new long[0]
            : of(
                list.elements()
                    .take(
                        Gather.ranges(list.starts(), offsets, size, scratch),
                        offsets[size],
                        scratch),
                scratch);
    for (int row = 0; row < size; row++) {
      long hash = ValueHash.EMPTY_ARRAY;
      for (int place = offsets[row]; place < offsets[row + 1]; place++) {
        hash += ValueHash.member(place - offsets[row], members[place]);
      }
      hashes[row] = hash;
    }
    return true;
  }
}
