package dev.quiver.store.encoding;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Integers that need all eight bytes, such as hashes and random ids, as a shorter table and each
 * slot's place in it.
 *
 * @param runs whether each place is the one before or the next, so that a bit tells it
 */
record RepeatedIntegers(long[] table, int tableSize, long[] places, boolean runs) {
  /** Fewer values are not worth the slower reads. */
  private static final int LEAST_COUNT = 4096;

  private static final int MOST_DISTINCT = 1 << 16;

  /** The smaller of the two forms, or null if neither saves a quarter. */
  static @Nullable RepeatedIntegers of(long[] values, int count) {
    if (count < LEAST_COUNT) {
      return null;
    }
    int runs = 1;
    for (int slot = 1; slot < count; slot++) {
      runs += values[slot] != values[slot - 1] ? 1 : 0;
    }
    // A dictionary's codes take two bytes, so it has to have that much less in its table.
    RepeatedIntegers coded =
        coded(values, count, Math.min(MOST_DISTINCT, Math.min(runs, count * 3 / 4) - count / 4));
    return coded != null || runs > count * 3 / 4 ? coded : runs(values, count, runs);
  }

  private static RepeatedIntegers runs(long[] values, int count, int runs) {
    long[] table = new long[runs];
    long[] starts = new long[Bits.words(count)];
    for (int slot = 0, run = 0; slot < count; slot++) {
      if (slot == 0 || values[slot] != values[slot - 1]) {
        table[run++] = values[slot];
        Bits.set(starts, slot);
      }
    }
    return new RepeatedIntegers(table, runs, starts, true);
  }

  private static @Nullable RepeatedIntegers coded(long[] values, int count, int most) {
    if (most < 1) {
      return null;
    }
    long[] table = new long[most];
    long[] codes = new long[count];
    int[] slots = new int[4 * Integer.highestOneBit(most)];
    int size = 0;
    for (int row = 0; row < count; row++) {
      int slot = (int) ValueHash.of(values[row]) & (slots.length - 1);
      while (slots[slot] != 0 && table[slots[slot] - 1] != values[row]) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        // Values that have not repeated by now are taken not to.
        if (size == most || (size == row && row == LEAST_COUNT)) {
          return null;
        }
        table[size++] = values[row];
        slots[slot] = size;
      }
      codes[row] = slots[slot] - 1L;
    }
    return new RepeatedIntegers(table, size, codes, false);
  }
}
