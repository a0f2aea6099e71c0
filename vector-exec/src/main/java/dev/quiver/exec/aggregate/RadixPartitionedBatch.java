package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.aggregate.key.KeyFormat;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.SpillFile;
import org.jspecify.annotations.Nullable;

/**
 * Rows that one thread has sorted by hash partition, in memory or on disk.
 *
 * @param format how the keys are packed into the first columns; absent if they are plain vectors
 * @param morsel the morsel of the first row; where order matters, of all rows
 * @param starts where each partition's rows begin, and at the last position, where they all end
 * @param bytes the footprint of the rows, if they shared nothing
 */
record RadixPartitionedBatch(
    AggregationStep aggregationStep,
    @Nullable KeyFormat format,
    int morsel,
    int[] starts,
    long bytes,
    Rows rows) {
  static final int PARTITION_BITS = 8;
  static final int PARTITIONS = 1 << PARTITION_BITS;

  /** Where a block's rows are. */
  sealed interface Rows {}

  /** All rows as one lasting batch. */
  record InMemory(Batch batch) implements Rows {}

  /** The number in the file of each partition that has rows. */
  record OnDisk(SpillFile file, int[] numbers) implements Rows {}

  /** Hands over the rows of the partitions from {@code first} up to {@code end}. */
  void read(int first, int end, Worker worker, SliceCoalescer coalescer) {
    switch (rows) {
      case InMemory(Batch batch) -> coalescer.add(this, batch, starts[first], starts[end], worker);
      case OnDisk(SpillFile file, int[] numbers) -> {
        for (int partition = first; partition < end; partition++) {
          if (size(partition) > 0) {
            coalescer.add(this, file.read(numbers[partition]), 0, size(partition), worker);
          }
        }
      }
    }
  }

  int size(int partition) {
    return starts[partition + 1] - starts[partition];
  }
}
