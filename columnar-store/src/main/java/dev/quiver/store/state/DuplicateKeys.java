package dev.quiver.store.state;

import dev.quiver.core.value.ValueHash;
import dev.quiver.store.column.SealedRowGroup;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds the rows of newly loaded groups whose keys an earlier row has. */
public final class DuplicateKeys {
  /** Hears of each clash; those of one key come in the order of the rows. */
  public interface Listener {
    /** Gives whether the later row now stands for the key. */
    boolean clash(int earlier, int later);
  }

  private DuplicateKeys() {}

  /**
   * Compares the rows of some groups with each other, and with a state that lacks them. Keys too
   * many for one table in memory are taken in several passes, by hash.
   */
  public static void find(
      CollectionState before, CollectionState after, List<Integer> groups, Listener listener) {
    List<SealedRowGroup> all = after.layout.groups;
    int shift = after.groupShift();
    long rows = groups.stream().mapToLong(group -> all.get(group).size()).sum();
    int passes = (int) Math.ceilDiv(rows, RowIdHashTable.capacityLimit());
    byte[] key = SealedRowGroup.newKeyBuffer();
    byte[] other = SealedRowGroup.newKeyBuffer();
    int[] length = new int[1];
    IntPredicate sameKey =
        row ->
            Arrays.equals(
                key,
                0,
                length[0],
                other,
                0,
                all.get(row >>> shift).copyKey(row & ((1 << shift) - 1), other));
    for (int pass = 0; pass < passes; pass++) {
      RowIdHashTable table = new RowIdHashTable(rows / passes);
      for (int index : groups) {
        SealedRowGroup group = all.get(index);
        for (int position = 0; position < group.size(); position++) {
          length[0] = group.copyKey(position, key);
          long hash = ValueHash.of(key, 0, length[0]);
          if (passes > 1 && ((int) hash >>> 1) % passes != pass) {
            continue;
          }
          int slot = table.find(hash, sameKey);
          int earlier =
              table.row(slot) >= 0 || before.count() == 0
                  ? table.row(slot)
                  : before.rowOf(key, 0, length[0]);
          int row = (index << shift) + position;
          if (earlier < 0 || listener.clash(earlier, row)) {
            table.put(slot, hash, row);
          }
        }
      }
    }
  }
}
