package dev.quiver.store.state;

import dev.quiver.core.value.ValueHash;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds keys in sealed groups. Keys that count up are found by arithmetic, and the others in each
 * group's stored table. Once probing group after group has cost as much as one table over all
 * would, that table is built.
 */
final class PrimaryIndex {
  private final List<SealedRowGroup> groups;
  private final int shift;
  private final int[] stored;
  private final long storedRows;

  /** The groups whose keys count up, by first key, and the highest key up to each of them. */
  private final int[] counting;

  private final long[] firstKeys;
  private final long[] reach;
  private final Lease lease;
  private volatile @Nullable RowIdHashTable table;

  /** Threads may lose each other's counts, which only delays the table. */
  private long probes;

  PrimaryIndex(List<SealedRowGroup> groups, int shift, DatabaseMemory memory) {
    lease = memory.lease(() -> table = null);
    this.groups = groups;
    this.shift = shift;
    List<Integer> order = new ArrayList<>();
    int[] storing = new int[groups.size()];
    long rows = 0;
    for (int group = 0; group < groups.size(); group++) {
      if (groups.get(group).storesKeys()) {
        storing[group - order.size()] = group;
        rows += groups.get(group).size();
      } else {
        order.add(group);
      }
    }
    stored = Arrays.copyOf(storing, groups.size() - order.size());
    storedRows = rows;
    order.sort(Comparator.comparingLong(group -> groups.get(group).firstKey()));
    counting = new int[order.size()];
    firstKeys = new long[order.size()];
    reach = new long[order.size()];
    for (int index = 0; index < counting.length; index++) {
      counting[index] = order.get(index);
      SealedRowGroup group = groups.get(counting[index]);
      firstKeys[index] = group.firstKey();
      reach[index] =
          Math.max(index == 0 ? 0 : reach[index - 1], group.firstKey() + (group.size() - 1));
    }
  }

  int find(byte[] bytes, int start, int end, IntPredicate live) {
    int row = counting.length == 0 ? -1 : findNumber(Names.number(bytes, start, end), live);
    if (row >= 0 || stored.length == 0) {
      return row;
    }
    long hash = ValueHash.of(bytes, start, end);
    RowIdHashTable all = table;
    if (all != null) {
      lease.touch();
      int slot =
          all.find(
              hash,
              found ->
                  live.test(found)
                      && groups
                          .get(found >>> shift)
                          .hasKey(found & ((1 << shift) - 1), bytes, start, end));
      return all.row(slot);
    }
    if (stored.length > 4) {
      probes += stored.length;
      if (probes > 4 * storedRows && storedRows < RowIdHashTable.capacityLimit()) {
        buildTable();
      }
    }
    for (int index = stored.length - 1; index >= 0; index--) {
      int position = groups.get(stored[index]).find(hash, bytes, start, end);
      if (position >= 0 && live.test((stored[index] << shift) + position)) {
        return (stored[index] << shift) + position;
      }
    }
    return -1;
  }

  private int findNumber(long key, IntPredicate live) {
    int low = 0;
    for (int high = firstKeys.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (firstKeys[middle] <= key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (int index = low - 1; index >= 0 && reach[index] >= key; index--) {
      long position = key - firstKeys[index];
      int row = (counting[index] << shift) + (int) position;
      if (position < groups.get(counting[index]).size() && live.test(row)) {
        return row;
      }
    }
    return -1;
  }

  private synchronized void buildTable() {
    probes = 0;
    if (table != null || !lease.offer(RowIdHashTable.bytes(storedRows))) {
      return;
    }
    RowIdHashTable all = new RowIdHashTable(storedRows);
    byte[] key = SealedRowGroup.newKeyBuffer();
    for (int index : stored) {
      SealedRowGroup group = groups.get(index);
      BitSet findable = group.findable();
      for (int position = findable.nextSetBit(0);
          position >= 0;
          position = findable.nextSetBit(position + 1)) {
        long hash = ValueHash.of(key, 0, group.copyKey(position, key));
        all.put(all.find(hash, _ -> false), hash, (index << shift) + position);
      }
    }
    table = all;
  }
}
