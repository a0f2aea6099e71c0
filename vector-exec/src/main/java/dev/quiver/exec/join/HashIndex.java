package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.HashSlots;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Worker;

/**
 * Numbers keys of any kind by their hash. It holds no keys: those with equal hashes share a number,
 * and the join compares them afterwards.
 */
final class HashIndex implements JoinKeyIndex {
  private final HashSlots table;
  private int idCount;

  HashIndex(Vector[] keys, int size, int[] ids, Worker worker) {
    table = new HashSlots(size);
    int[] done = {0};
    worker.emitRows(
        new Batch(keys, size),
        0,
        size,
        batch -> {
          insert(
              RowHashes.of(batch.columns(), batch.size(), worker.scratch()),
              batch.size(),
              ids,
              done[0],
              worker.scratch());
          done[0] += batch.size();
          return true;
        });
  }

  @Override
  public int idCount() {
    return idCount;
  }

  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public int find(Vector[] keys, int size, int[] rows, int[] ids, Scratch scratch) {
    long[] hashes = RowHashes.of(keys, size, scratch);
    long[] firsts = firstSlots(hashes, size, scratch);
    int count = 0;
    for (int row = 0; row < size; row++) {
      long slot = firsts[row];
      int hash = (int) hashes[row];
      if (slot != 0 && HashSlots.hash(slot) != hash) {
        slot = table.slots()[table.seek(table.home(hash), hash)];
      }
      rows[count] = row;
      ids[count] = (int) slot - 1;
      count += slot == 0 ? 0 : 1;
    }
    return count;
  }

  private void insert(long[] hashes, int size, int[] ids, int first, Scratch scratch) {
    long[] _ = firstSlots(hashes, size, scratch);
    long[] slots = table.slots();
    for (int row = 0; row < size; row++) {
      int hash = (int) hashes[row];
      int position = table.seek(table.home(hash), hash);
      if (slots[position] == 0) {
        slots[position] = HashSlots.slot(hash, ++idCount);
      }
      ids[first + row] = (int) slots[position] - 1;
    }
  }

  /** A loop without branches, in which the cache misses overlap. */
  private long[] firstSlots(long[] hashes, int size, Scratch scratch) {
    long[] firsts = scratch.longs(size);
    for (int row = 0; row < size; row++) {
      firsts[row] = table.slots()[table.home((int) hashes[row])];
    }
    return firsts;
  }
}
