package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.scan.DynamicFilter;

/** A Bloom filter whose bits for one value share a word, so that a test is one memory access. */
final class BloomFilter implements DynamicFilter.ByRow {
  private final long[] words;

  BloomFilter(Vector keys, Worker worker) {
    words = new long[Integer.highestOneBit(keys.size() / 4 + 1) * 2];
    worker.emitRows(
        Batch.of(keys),
        0,
        keys.size(),
        batch -> {
          long[] hashes = RowHashes.of(batch.column(0), worker.scratch());
          for (int row = 0; row < batch.size(); row++) {
            words[word(hashes[row])] |= bits(hashes[row]);
          }
          return true;
        });
  }

  @Override
  public boolean admits(Column.Bounds bounds) {
    return true;
  }

  @Override
  public int select(Vector values, int[] rows, Scratch scratch) {
    long[] hashes = RowHashes.of(values, scratch);
    int count = 0;
    for (int row = 0; row < values.size(); row++) {
      rows[count] = row;
      count += (bits(hashes[row]) & ~words[word(hashes[row])]) == 0 ? 1 : 0;
    }
    return count;
  }

  private int word(long hash) {
    return (int) (hash >>> 32) & (words.length - 1);
  }

  private static long bits(long hash) {
    return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12);
  }
}
