package dev.quiver.core.vector;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values at one attribute path of a snapshot, by row id; the documents themselves are the
 * column of the empty path. Immutable and safe for many threads. Asked twice for the same
 * attribute, it gives the same instance.
 */
public interface Column {
  /** Assembles one value; null where the path is missing. */
  Value get(int row);

  /** The column one attribute further down, with the same row ids. */
  Column attribute(String name);

  /**
   * Reads the rows, whose column is this one, into typed form. Objects are not assembled: they come
   * back as references, alone or within a list or variant. So a {@link ReferenceVector} that this
   * returns, or that is a child of the variant that it returns, holds only objects, and -1 for
   * null.
   */
  Vector read(ReferenceVector rows, Scratch scratch);

  /** Whether each row is an object that has the attribute, even as null. No row is null. */
  default BooleanVector has(String name, ReferenceVector rows, Scratch scratch) {
    long[] bits = scratch.bitmap(rows.size());
    for (int index = 0; index < rows.size(); index++) {
      if (rows.get(index) instanceof ObjectValue object && object.has(name)) {
        Bits.set(bits, index);
      }
    }
    return new BooleanVector(bits, null, rows.size());
  }

  /** The attribute names of objects that were read, if they are few and quickly known. */
  default @Nullable Shapes shapes(ReferenceVector objects, Scratch scratch) {
    return null;
  }

  /** Row {@code i} has the shape at {@code tags[i]}, or is null where that is -1. */
  record Shapes(List<Shape> shapes, byte[] tags) {}

  /** Whether no row is null and no two are equal, so that row ids can be compared for values. */
  default boolean isIdentity() {
    return false;
  }

  /** The name of the collection whose documents these are, if they are any's. */
  default @Nullable String collection() {
    return null;
  }

  /** The stored buffer under a run of rows, if it is one plain buffer; kernels can run on it. */
  default @Nullable Packed packed(int firstRow, int count) {
    return null;
  }

  /** As {@link #packed}, for numbers among which other rows, its gaps, hold something else. */
  default @Nullable PackedWithValidity packedWithValidity(
      int firstRow, int count, Scratch scratch) {
    return null;
  }

  /**
   * A buffer whose numbers count only where the validity bitmap has a bit.
   *
   * @param onlyNulls whether all the gaps are null
   */
  record PackedWithValidity(Packed numbers, long[] validity, boolean onlyNulls) {}

  /** As {@link #packed}, for numbers among which a few rows all hold one other type. */
  default @Nullable PackedWithExceptions packedWithExceptions(
      int firstRow, int count, Scratch scratch) {
    return null;
  }

  /**
   * A buffer whose numbers count at all but some places in the run.
   *
   * @param exceptions the values at those places, which ascend
   */
  record PackedWithExceptions(Packed numbers, int[] places, Vector exceptions) {}

  /** Limits on the values in the row group of the row, if they are known. */
  default @Nullable Bounds bounds(int row) {
    return null;
  }

  /** No value is below {@code least} or above {@code greatest} in AQL's order. Missing is null. */
  record Bounds(Value least, Value greatest) {
    public boolean overlaps(Bounds other) {
      return ValueOrder.compare(least, other.greatest) <= 0
          && ValueOrder.compare(other.least, greatest) <= 0;
    }

    public Bounds union(Bounds other) {
      return new Bounds(
          ValueOrder.compare(least, other.least) <= 0 ? least : other.least,
          ValueOrder.compare(greatest, other.greatest) >= 0 ? greatest : other.greatest);
    }
  }

  /** A run of fixed-width values in an Arrow buffer, starting at the segment's first byte. */
  sealed interface Packed {
    /**
     * Integers, none null: {@code base} plus unsigned offsets of 1, 2 or 4 bytes, or signed of 8.
     */
    record Integers(MemorySegment data, int width, long base) implements Packed {}

    /** Doubles, none null, each the quotient of its digits and a power of ten. */
    record Decimals(Integers digits, double power) implements Packed {}

    /** Doubles, none null. */
    record Doubles(MemorySegment data) implements Packed {}

    /** Dates or timestamps, none null, whose ticks are the integers times a step. */
    record Times(Integers steps, long step, TimeFormat format) implements Packed {}

    /** Unsigned dictionary codes of 1, 2 or 4 bytes. */
    record Codes(MemorySegment data, int width, Dictionary dictionary) implements Packed {}
  }
}
