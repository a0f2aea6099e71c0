package dev.quiver.exec.join;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Worker;

/**
 * Numbers keys of any kind by their hash, in an open-addressing table. A slot holds the hash's
 * upper half and the number, so a miss rarely touches anything else.
 *
 * <p>Unlike a grouping's table it never grows, and holds no keys: keys with equal hashes share a
 * number, and the join compares them afterwards.
 */
final class HashIndex implements JoinKeyIndex {
  private static final long UPPER_HALF = 0xFFFF_FFFF_0000_0000L;
  private static final int LARGEST_TABLE = 1 << 30;

  private final long[] slots;
  private final int mask;
  private int idCount;

  HashIndex(Vector[] keys, int size, int[] ids, Worker worker) {
    if (size >= LARGEST_TABLE) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "one side of a join has more than a billion rows");
    }
    slots = new long[(int) Math.min(LARGEST_TABLE, Long.highestOneBit(size + size / 2 + 1L) * 2)];
    mask = slots.length - 1;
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
      if (slot != 0 && ((slot ^ hashes[row]) & UPPER_HALF) != 0) {
        slot = slots[position(hashes[row])];
      }
      rows[count] = row;
      ids[count] = (int) slot - 1;
      count += slot == 0 ? 0 : 1;
    }
    return count;
  }

  private void insert(long[] hashes, int size, int[] ids, int first, Scratch scratch) {
    long[] _ = firstSlots(hashes, size, scratch);
    for (int row = 0; row < size; row++) {
      int position = position(hashes[row]);
      if (slots[position] == 0) {
        slots[position] = (hashes[row] & UPPER_HALF) | ++idCount;
      }
      ids[first + row] = (int) slots[position] - 1;
    }
  }

  /** A loop without branches, in which the cache misses overlap. */
  private long[] firstSlots(long[] hashes, int size, Scratch scratch) {
    long[] firsts = scratch.longs(size);
    for (int row = 0; row < size; row++) {
      firsts[row] = slots[(int) hashes[row] & mask];
    }
    return firsts;
  }

  /** The slot that has this hash, or the empty one that would get it. */
  private int position(long hash) {
    int position = (int) hash & mask;
    while (slots[position] != 0 && ((slots[position] ^ hash) & UPPER_HALF) != 0) {
      position = (position + 1) & mask;
    }
    return position;
  }
}
