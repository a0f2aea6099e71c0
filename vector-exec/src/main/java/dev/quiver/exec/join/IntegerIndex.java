package dev.quiver.exec.join;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.IntegerSet;

/** Numbers integer keys by their rank in a bitmap, with no hashing and no comparing. */
final class IntegerIndex implements JoinKeyIndex {
  private final IntegerSet set;
  private final long[] words;
  private final int[] before;
  private final int idCount;

  IntegerIndex(IntegerSet set, Vector keys, int[] ids) {
    this.set = set;
    words = set.words();
    before = new int[words.length];
    int count = 0;
    for (int word = 0; word < words.length; word++) {
      before[word] = count;
      count += Long.bitCount(words[word]);
    }
    idCount = count;
    int[] offsets = set.offsets(keys, Scratch.HEAP);
    for (int row = 0; row < keys.size(); row++) {
      ids[row] = rank(offsets[row]);
    }
  }

  IntegerSet set() {
    return set;
  }

  @Override
  public int idCount() {
    return idCount;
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
      ids[index] = rank(offsets[rows[index]]);
    }
    return count;
  }

  private int rank(int offset) {
    return before[offset >>> 6] + Long.bitCount(words[offset >>> 6] & ((1L << offset) - 1));
  }
}
