package dev.quiver.exec.join;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.IntegerSet;
import dev.quiver.exec.runtime.Worker;

/** Numbers integer keys by their rank in a bitmap, with no hashing and no comparing. */
final class IntegerIndex implements JoinKeyIndex {
  private final IntegerSet set;
  private final RankedBits members;

  IntegerIndex(IntegerSet set, Vector keys, int[] ids, Worker worker) {
    this.set = set;
    members = new RankedBits(set.words());
    worker.parallelRanges(
        keys.size(),
        (from, count, helper) -> {
          int[] offsets = set.offsets(keys.slice(from, count, helper.scratch()), helper.scratch());
          for (int row = 0; row < count; row++) {
            ids[from + row] = members.rank(offsets[row]);
          }
        });
  }

  IntegerSet set() {
    return set;
  }

  @Override
  public int idCount() {
    return members.count();
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public int find(Vector[] keys, int size, int[] rows, int[] ids, Scratch scratch) {
    int[] offsets = set.offsets(keys[0], scratch);
    int count = set.select(offsets, size, rows);
    for (int index = 0; index < count; index++) {
      ids[index] = members.rank(offsets[rows[index]]);
    }
    return count;
  }
}
