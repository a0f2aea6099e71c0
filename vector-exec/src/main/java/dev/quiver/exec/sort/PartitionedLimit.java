package dev.quiver.exec.sort;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.Batches;
import java.util.Arrays;

/** Passes on the rows between two places in each partition. It must see the rows in order. */
final class PartitionedLimit {
  private final int partitionColumn;
  private final long[] seen;
  private final long offset;
  private final long end;
  private int unfinished;

  /** Takes -1 for the column where all rows are one partition. */
  PartitionedLimit(int partitionColumn, int partitions, long offset, long end) {
    this.partitionColumn = partitionColumn;
    this.offset = offset;
    this.end = end;
    seen = new long[partitions];
    unfinished = partitions;
  }

  boolean wantsMore() {
    return unfinished > 0;
  }

  long total() {
    return Arrays.stream(seen).sum();
  }

  /** Gives the consumer's answer, or true if it got nothing. */
  boolean pass(Batch batch, Scratch scratch, BatchConsumer next) {
    Batch passed = partitionColumn < 0 ? stretch(batch, scratch) : stretches(batch, scratch);
    return passed.size() == 0 || next.accept(passed);
  }

  private Batch stretch(Batch batch, Scratch scratch) {
    int from = Math.clamp(offset - seen[0], 0, batch.size());
    int to = Math.clamp(end - seen[0], from, batch.size());
    seen[0] += batch.size();
    unfinished = seen[0] < end ? 1 : 0;
    return batch.slice(from, to - from, scratch);
  }

  private Batch stretches(Batch batch, Scratch scratch) {
    int[] partitions = Batches.partitions(batch.column(partitionColumn), scratch);
    int[] rows = scratch.ints(batch.size());
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      long place = seen[partitions[row]]++;
      rows[count] = row;
      count += place >= offset && place < end ? 1 : 0;
      unfinished -= place + 1 == end ? 1 : 0;
    }
    return count == batch.size() ? batch : batch.take(rows, count, scratch);
  }
}
