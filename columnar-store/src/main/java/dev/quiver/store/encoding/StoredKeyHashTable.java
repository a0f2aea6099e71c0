package dev.quiver.store.encoding;

import dev.quiver.core.value.ValueHash;
import dev.quiver.store.StoreOptions;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A row group's hash table of keys, probed linearly. A slot is zero, or 14 bits of the key's {@link
 * ValueHash} over its position plus one.
 */
public final class StoredKeyHashTable {
  private static final int POSITION_BITS = StoreOptions.LARGEST_GROUP_SHIFT + 1;

  private StoredKeyHashTable() {}

  public static int count(int rows) {
    return rows + rows / 2 + 1;
  }

  public static int home(long hash, int count) {
    return (int) (((hash >>> 32) * count) >>> 32);
  }

  public static boolean mayHold(int slot, long hash) {
    return (slot ^ (int) hash) >>> POSITION_BITS == 0;
  }

  public static int position(int slot) {
    return (slot & ((1 << POSITION_BITS) - 1)) - 1;
  }

  static int[] build(byte[] bytes, TypedValues keys, IntPredicate findable, boolean lastWins) {
    int[] slots = new int[count(keys.count)];
    for (int row = 0; row < keys.count; row++) {
      if (!findable.test(row)) {
        continue;
      }
      int start = keys.start(row);
      int end = keys.start(row + 1);
      long hash = ValueHash.of(bytes, start, end);
      int at = home(hash, slots.length);
      for (; slots[at] != 0; at = at + 1 == slots.length ? 0 : at + 1) {
        int other = position(slots[at]);
        if (mayHold(slots[at], hash)
            && Arrays.equals(bytes, start, end, bytes, keys.start(other), keys.start(other + 1))) {
          break;
        }
      }
      if (slots[at] == 0 || lastWins) {
        slots[at] = ((int) hash >>> POSITION_BITS << POSITION_BITS) | (row + 1);
      }
    }
    return slots;
  }
}
