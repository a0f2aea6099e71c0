package dev.quiver.store.state;

import dev.quiver.store.encoding.StoredKeyHashTable;
import java.util.function.IntPredicate;

/** Row ids by the hash of their keys, which the caller compares. It does not grow. */
final class RowIdHashTable {
  /** The low half of a hash over a row id plus one; zero where free. */
  private final long[] slots;

  RowIdHashTable(long rows) {
    slots = new long[(int) (bytes(rows) / Long.BYTES)];
  }

  static long bytes(long rows) {
    return Long.BYTES * (rows + rows / 2 + 64);
  }

  /** The most rows for which a table leaves the heap room for queries. */
  static long capacityLimit() {
    return Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 96);
  }

  /** The slot of the first row with this hash that is accepted, or else a free one. */
  int find(long hash, IntPredicate accepted) {
    int slot = StoredKeyHashTable.home(hash, slots.length);
    while (slots[slot] != 0
        && !((int) (slots[slot] >>> 32) == (int) hash && accepted.test(row(slot)))) {
      slot = slot + 1 == slots.length ? 0 : slot + 1;
    }
    return slot;
  }

  /** The slot's row, or -1. */
  int row(int slot) {
    return (int) slots[slot] - 1;
  }

  void put(int slot, long hash, int row) {
    slots[slot] = (hash << 32) | (row + 1L);
  }
}
