package dev.quiver.store.column;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows for which a read found no value: clearing them, and filling them from a second read. */
final class MissingRows {
  private MissingRows() {}

  static int checkLength(long length) {
    if (length > Integer.MAX_VALUE - 64) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "one batch of rows holds more than 2 billion bytes or elements");
    }
    return (int) length;
  }

  /** A word with a set bit for each gap among the 64 rows from {@code start}. */
  private static long word(long[] validity, int start, int count) {
    return ~validity[start >>> 6] & (count - start >= 64 ? -1 : (1L << count) - 1);
  }

  static int[] list(long[] validity, int count, Scratch scratch) {
    int[] gaps = scratch.ints(count);
    for (int start = 0, found = 0; start < count; start += 64) {
      for (long word = word(validity, start, count); word != 0; word &= word - 1) {
        gaps[found++] = start + Long.numberOfTrailingZeros(word);
      }
    }
    return gaps;
  }

  static long[] zero(long[] values, long @Nullable [] validity, int count) {
    for (int start = 0; validity != null && start < count; start += 64) {
      for (long word = word(validity, start, count); word != 0; word &= word - 1) {
        values[start + Long.numberOfTrailingZeros(word)] = 0;
      }
    }
    return values;
  }

  static double[] zero(double[] values, long @Nullable [] validity, int count) {
    for (int start = 0; validity != null && start < count; start += 64) {
      for (long word = word(validity, start, count); word != 0; word &= word - 1) {
        values[start + Long.numberOfTrailingZeros(word)] = 0;
      }
    }
    return values;
  }

  static int[] set(int[] values, int filler, long @Nullable [] validity, int count) {
    for (int start = 0; validity != null && start < count; start += 64) {
      for (long word = word(validity, start, count); word != 0; word &= word - 1) {
        values[start + Long.numberOfTrailingZeros(word)] = filler;
      }
    }
    return values;
  }

  static ReferenceVector clear(ReferenceVector rows, long @Nullable [] validity, Scratch scratch) {
    if (validity == null) {
      return rows;
    }
    int[] ids = scratch.ints(rows.size());
    System.arraycopy(rows.rows(), 0, ids, 0, rows.size());
    return new ReferenceVector(
        rows.column(), set(ids, -1, validity, rows.size()), false, rows.size());
  }

  static void empty(int[] starts, int[] ends, long @Nullable [] validity, int count) {
    for (int index = 0; validity != null && index < count; index++) {
      ends[index] = Bits.get(validity, index) ? ends[index] : starts[index];
    }
  }

  /** The values, with row {@code gaps[i]} taken from row {@code i} of the rest. May change them. */
  static Vector fill(Vector values, int[] gaps, Vector rest, Scratch scratch) {
    int count = values.size();
    if (rest instanceof ConstantVector constant && constant.constant().value().isNull()) {
      return values;
    }
    if (rest.size() == count) {
      return rest;
    }
    if (values instanceof FlatVector flat
        && rest instanceof FlatVector more
        && patch(flat, gaps, more, scratch)) {
      return values;
    }
    if (values instanceof ReferenceVector objects && rest instanceof ReferenceVector more) {
      for (int index = 0; index < more.size(); index++) {
        objects.rows()[gaps[index]] = more.rows()[index];
      }
      return objects;
    }
    VariantVector mixed = rest instanceof VariantVector variant ? variant : null;
    Vector[] others = mixed == null ? new Vector[] {rest} : mixed.children();
    Vector[] children = new Vector[others.length + 1];
    children[0] = values;
    System.arraycopy(others, 0, children, 1, others.length);
    byte[] tags = scratch.bytes(count);
    Arrays.fill(tags, 0, count, (byte) 0);
    int[] positions = Gather.sequence(0, count, scratch);
    for (int index = 0; index < rest.size(); index++) {
      int tag = mixed == null ? 0 : mixed.tags()[index];
      int position = mixed == null ? index : mixed.positions()[index];
      if (!(others[tag] instanceof FlatVector flat && flat.isNull(position))) {
        tags[gaps[index]] = (byte) (tag + 1);
        positions[gaps[index]] = position;
      }
    }
    return new VariantVector(children, tags, positions, count);
  }

  /** Writes numbers or ticks of the same kind into the gaps, which spares later steps a variant. */
  private static boolean patch(FlatVector values, int[] gaps, FlatVector rest, Scratch scratch) {
    if (values instanceof TemporalVector target && rest instanceof StringVector strings) {
      return TemporalVector.parse(strings, target.format(), scratch)
              instanceof TemporalVector source
          && patch(target.asIntegers(), gaps, source.asIntegers(), scratch);
    }
    if (values instanceof LongVector target && rest instanceof LongVector source) {
      for (int index = 0; index < rest.size(); index++) {
        target.values()[gaps[index]] = source.values()[index];
      }
    } else if (values instanceof DoubleVector target && rest instanceof DoubleVector source) {
      for (int index = 0; index < rest.size(); index++) {
        target.values()[gaps[index]] = source.values()[index];
      }
    } else {
      return false;
    }
    long[] validity = requireNonNull(values.validity());
    for (int index = 0; index < rest.size(); index++) {
      if (!rest.isNull(index)) {
        Bits.set(validity, gaps[index]);
      }
    }
    return true;
  }
}
