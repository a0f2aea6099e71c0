package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A hash table over the rows of a lasting vector, by AQL's equality. */
public final class ValueSet {
  /** Integers that lie this close together are kept as a bitmap too. */
  private static final int SPAN_LIMIT = 1 << 23;

  private final Vector values;

  /** In each used slot, half of a hash over one more than the row's position. */
  private final long[] slots;

  private final long @Nullable [] bitmap;
  private final long least;

  /** The same values as ticks of each format that was sought. */
  private final Map<TimeFormat, ValueSet> ticks = new ConcurrentHashMap<>();

  public ValueSet(Vector rows) {
    values = VariantSplit.read(rows, Scratch.HEAP);
    int size = values.size();
    slots = new long[Integer.highestOneBit((int) Math.min(1 << 29, Math.max(64, 2L * size))) * 2];
    long[] hashes = RowHashes.of(values, Scratch.HEAP);
    for (int row = 0; row < size; row++) {
      int slot = locate(hashes[row], values, row);
      if (slots[slot] == 0) {
        slots[slot] = (hashes[row] & 0xFFFFFFFF00000000L) | (row + 1);
      }
    }
    if (values instanceof LongVector integers && integers.validity() == null && size > 0) {
      LongSummaryStatistics range = Arrays.stream(integers.values(), 0, size).summaryStatistics();
      least = range.getMin();
      long span = range.getMax() - least;
      bitmap =
          span >= 0 && span < Math.min(SPAN_LIMIT, 4096L * size)
              ? new long[Bits.words((int) span + 1) + 1]
              : null;
      for (int row = 0; bitmap != null && row < size; row++) {
        Bits.set(bitmap, (int) (integers.values()[row] - least));
      }
    } else {
      least = 0;
      bitmap = null;
    }
  }

  /** The set of an array's elements; empty for any other value. */
  static Optional<ValueSet> ofElements(Constant constant) {
    return FlattenedArrays.ofConstant(constant).map(ValueSet::new);
  }

  /** The slot that holds the row's value, or the free one that would. */
  private int locate(long hash, Vector vector, int row) {
    int last = slots.length - 1;
    int slot = (int) hash & last;
    while (slots[slot] != 0
        && ((slots[slot] ^ hash) >>> 32 != 0
            || !RowEquality.equal(values, (int) slots[slot] - 1, vector, row))) {
      slot = (slot + 1) & last;
    }
    return slot;
  }

  /** For each row, the position of the first equal value in the set, or -1. */
  public int[] find(Vector vector, Scratch scratch) {
    long[] hashes = RowHashes.of(vector, scratch);
    int[] found = scratch.ints(vector.size());
    if (values instanceof LongVector held
        && held.validity() == null
        && vector instanceof LongVector sought
        && sought.validity() == null) {
      find(held.values(), sought, hashes, found);
      return found;
    }
    for (int row = 0; row < vector.size(); row++) {
      found[row] = (int) slots[locate(hashes[row], vector, row)] - 1;
    }
    return found;
  }

  private void find(long[] held, LongVector sought, long[] hashes, int[] found) {
    int last = slots.length - 1;
    for (int row = 0; row < sought.size(); row++) {
      int slot = (int) hashes[row] & last;
      while (slots[slot] != 0 && held[(int) slots[slot] - 1] != sought.values()[row]) {
        slot = (slot + 1) & last;
      }
      found[row] = (int) slots[slot] - 1;
    }
  }

  /** The rows whose values are in the set. */
  long[] contains(Vector vector, Scratch scratch) {
    int size = vector.size();
    if (vector instanceof TemporalVector times) {
      return ticks
          .computeIfAbsent(
              times.format(),
              format -> new ValueSet(TemporalVector.ticksOf(values, format, Scratch.HEAP)))
          .contains(times.asIntegers(), scratch);
    }
    if (bitmap != null && vector instanceof LongVector integers) {
      long[] mask = scratch.bitmap(size);
      // All that lies outside lands on the bitmap's last word, which is empty.
      long outside = 64L * (bitmap.length - 1);
      for (int row = 0; row < size; row++) {
        long value = integers.values()[row];
        long offset = value - least;
        int bit = (int) Math.min(outside, (offset & Long.MAX_VALUE) | ((offset >>> 63) << 62));
        mask[row >>> 6] |= ((bitmap[bit >>> 6] >>> bit) & 1) << row;
      }
      return Masks.withNulls(mask, integers.validity(), false, size, scratch);
    }
    return found(find(vector, scratch), size, scratch);
  }

  /** The rows to which a search gave a position, and not -1. */
  static long[] found(int[] places, int count, Scratch scratch) {
    long[] mask = scratch.longs(Bits.words(count));
    LoopDispatch.forSize(count).between(places, 0, count, 0, Integer.MAX_VALUE, mask);
    return mask;
  }
}
