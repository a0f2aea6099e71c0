package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.HashSlots;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Worker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Numbers keys of any kind by their hash. It holds no keys: those with equal hashes share a number,
 * and the join compares them afterwards.
 */
final class HashIndex implements JoinKeyIndex {
  private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(long[].class);

  private final HashSlots table;
  private final int idCount;

  /** All threads insert at once, each key under the row that came first with it. */
  HashIndex(Vector[] keys, int size, int[] ids, Worker worker) {
    table = new HashSlots(size);
    Batch rows = new Batch(keys, size);
    long[] firsts = new long[Bits.words(size)];
    worker.parallelRanges(
        size,
        (from, count, helper) ->
            insert(
                RowHashes.of(
                    rows.slice(from, count, helper.scratch()).columns(), count, helper.scratch()),
                from,
                count,
                ids,
                firsts,
                helper.scratch()));
    idCount = Bits.count(firsts, size);
    if (idCount < size) {
      closeGaps(new RankedBits(firsts), ids, size, worker);
    }
  }

  /** Numbers each key by the rank of its row among the first rows. */
  private void closeGaps(RankedBits firsts, int[] ids, int size, Worker worker) {
    worker.parallelRanges(
        size,
        (from, count, _) -> {
          for (int row = from; row < from + count; row++) {
            ids[row] = firsts.rank(ids[row]);
          }
        });
    long[] slots = table.slots();
    worker.parallelRanges(
        slots.length,
        (from, count, _) -> {
          for (int at = from; at < from + count; at++) {
            if (slots[at] != 0) {
              slots[at] =
                  HashSlots.slot(HashSlots.hash(slots[at]), firsts.rank((int) slots[at] - 1) + 1);
            }
          }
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

  private void insert(
      long[] hashes, int from, int count, int[] ids, long[] firsts, Scratch scratch) {
    long[] _ = firstSlots(hashes, count, scratch);
    long[] slots = table.slots();
    for (int row = from; row < from + count; row++) {
      int hash = (int) hashes[row - from];
      for (int position = table.home(hash); ; position = (position + 1) & (slots.length - 1)) {
        long slot =
            slots[position] != 0
                ? slots[position]
                : (long)
                    SLOTS.compareAndExchange(slots, position, 0L, HashSlots.slot(hash, row + 1));
        if (slot == 0) {
          ids[row] = row;
          Bits.set(firsts, row);
          break;
        }
        if (HashSlots.hash(slot) == hash) {
          ids[row] = (int) slot - 1;
          break;
        }
      }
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
