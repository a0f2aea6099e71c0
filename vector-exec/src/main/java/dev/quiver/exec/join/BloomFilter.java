package dev.quiver.exec.join;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.scan.DynamicFilter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Bloom filter whose bits for one value share a word, so that a test is one memory access. */
final class BloomFilter implements DynamicFilter.ByRow {
  /** A page of memory costs nothing, and makes false positives rare for a few keys. */
  private static final int LEAST_WORDS = 512;

  /** Up to this many keys are each compared with a row group's bounds. */
  private static final int MOST_LISTED = 256;

  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] words;
  private final @Nullable List<Value> listed;

  /** The least and greatest of many keys, if they are integers. */
  private final Column.@Nullable Bounds range;

  BloomFilter(Vector keys, Worker worker) {
    words = new long[Math.max(LEAST_WORDS, Integer.highestOneBit(keys.size() / 4 + 1) * 2)];
    listed = keys.size() <= MOST_LISTED ? Vectors.toList(keys) : null;
    range =
        keys instanceof LongVector integers && integers.validity() == null ? range(integers) : null;
    worker.parallelRanges(
        keys.size(),
        (from, count, helper) -> {
          long[] hashes = RowHashes.of(keys.slice(from, count, helper.scratch()), helper.scratch());
          for (int row = 0; row < count; row++) {
            if ((bits(hashes[row]) & ~words[word(hashes[row])]) != 0) {
              long _ = (long) WORDS.getAndBitwiseOr(words, word(hashes[row]), bits(hashes[row]));
            }
          }
        });
  }

  private static Column.Bounds range(LongVector keys) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int row = 0; row < keys.size(); row++) {
      least = Math.min(least, keys.values()[row]);
      greatest = Math.max(greatest, keys.values()[row]);
    }
    return new Column.Bounds(Value.of(least), Value.of(greatest));
  }

  @Override
  public boolean admits(Column.Bounds bounds) {
    return listed != null
        ? listed.stream().anyMatch(key -> bounds.overlaps(new Column.Bounds(key, key)))
        : range == null || bounds.overlaps(range);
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
