package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.KeyFormat;
import dev.quiver.exec.aggregate.key.KeyPacker;
import dev.quiver.exec.aggregate.key.RowIdKeys;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.kernel.CountingSort;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one thread's rows and sorts them, a cacheful at a time, into {@link
 * RadixPartitionedBatch}s.
 */
final class RadixPartitioner {
  private static final int FIRST_ROWS = 1 << 12;
  private static final int MOST_ROWS = 1 << 16;

  private final int keyCount;
  private final PartitionedBatchStore store;
  private final long mostBytes;
  private @Nullable Scratch arena;

  /** Packs several keys into fewer words, for as long as any thread could unpack those. */
  private @Nullable KeyPacker packer;

  private AggregationStep step = AggregationStep.ROWS;
  private @Nullable KeyFormat format;
  private int morsel;
  private VectorBuilder[] columns = new VectorBuilder[0];
  private int[] partitions = new int[0];
  private int size;
  private int capacity = FIRST_ROWS;

  /** Makes a writer that holds back about {@code mostBytes} at most. */
  RadixPartitioner(int keyCount, PartitionedBatchStore store, long mostBytes) {
    this.keyCount = keyCount;
    this.store = store;
    this.mostBytes = mostBytes;
    packer = keyCount > 1 ? new KeyPacker(keyCount) : null;
  }

  /** Takes rows of keys followed by the aggregation step's columns. */
  void add(AggregationStep source, int morselNumber, Batch unread, Scratch scratch) {
    int count = unread.size();
    // Stored values are read here, while their rows are in stored order.
    Batch rows = new Batch(new Vector[unread.columns().length], count);
    Arrays.setAll(
        rows.columns(),
        column ->
            column < keyCount
                ? RowIdKeys.readKeys(unread.column(column), scratch)
                : RowIdKeys.readOthers(unread.column(column), scratch));
    Batch stored = pack(rows, scratch);
    KeyFormat packedAs = packer == null ? null : packer.format();
    if (!source.equals(step) || packedAs != format || size + count > capacity) {
      flush(scratch);
    }
    if (size == 0) {
      step = source;
      format = packedAs;
      morsel = morselNumber;
      if (columns.length != stored.columns().length) {
        columns = new VectorBuilder[stored.columns().length];
        Arrays.setAll(columns, _ -> new VectorBuilder());
      }
    }
    for (int column = 0; column < columns.length; column++) {
      columns[column].append(stored.column(column));
    }
    addPartitions(PartitionHashes.of(rows.columns(), keyCount, count, scratch), count);
    size += count;
  }

  private Batch pack(Batch rows, Scratch scratch) {
    if (packer == null) {
      return rows;
    }
    long[][] words = packer.pack(rows.columns(), rows.size(), scratch);
    if (!packer.format().isStateless()) {
      packer = null;
      return rows;
    }
    Vector[] packed = new Vector[words.length];
    Arrays.setAll(packed, word -> new LongVector(words[word], null, rows.size()));
    return new Batch(packed, rows.size())
        .append(Arrays.copyOfRange(rows.columns(), keyCount, rows.columns().length));
  }

  private void addPartitions(long[] hashes, int count) {
    if (size + count > partitions.length) {
      partitions = Arrays.copyOf(partitions, Math.max(size + count, 2 * size));
    }
    for (int row = 0; row < count; row++) {
      partitions[size + row] =
          (int) (hashes[row] >>> (Long.SIZE - RadixPartitionedBatch.PARTITION_BITS));
    }
  }

  /** Ends the block that is being filled, if any. */
  void flush(Scratch scratch) {
    if (size == 0) {
      return;
    }
    int mark = scratch.mark();
    CountingSort byPartition =
        CountingSort.of(partitions, size, RadixPartitionedBatch.PARTITIONS, scratch);
    Vector[] sorted = new Vector[columns.length];
    // An arena's arrays have a power of two as their length, which only large blocks are worth.
    Scratch memory = size > MOST_ROWS * 3 / 4 ? arena() : Scratch.HEAP;
    int lent = memory.mark();
    for (int column = 0; column < sorted.length; column++) {
      Vector vector = byPartition.apply(columns[column].build(), memory);
      // Text is moved along with its rows, while it is still in the cache.
      sorted[column] =
          (vector instanceof StringVector && !(vector instanceof TemporalVector))
                  || byPartition.order() == null
              ? Vectors.copy(vector)
              : vector;
      columns[column].clear();
    }
    Batch batch = new Batch(sorted, size);
    if (!store.add(step, format, morsel, byPartition.starts(), batch, scratch)) {
      memory.release(lent);
    }
    scratch.release(mark);
    capacity = Math.clamp(mostBytes / (1 + batch.footprint() / size), 1, MOST_ROWS);

    size = 0;
  }

  private Scratch arena() {
    if (arena == null) {
      arena = store.newArena();
    }
    return arena;
  }
}
