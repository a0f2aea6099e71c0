package dev.quiver.spark.task;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.BatchBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Splits a task's rows by partition, and encodes them as blocks. */
final class ShuffleWriter {
  /** Rows are split only once so many wait, or each of many partitions would get a few. */
  private static final int ROWS_PER_PARTITION = 1 << 13;

  private static final long PENDING_BYTES = 8 << 20;

  private final int feed;
  private final int width;
  private final Function<Batch, int[]> router;
  private final int partitions;
  private final ShuffleSpool blocks = new ShuffleSpool();
  private final List<Batch> pending = new ArrayList<>();
  private final List<int[]> pendingTargets = new ArrayList<>();
  private long pendingRows;
  private long pendingBytes;
  private long place;

  /** Takes batches of {@code width} columns to send, followed by the keys to route by. */
  ShuffleWriter(int feed, int width, RowPartitioner router, int sender) {
    this.feed = feed;
    this.width = width;
    this.router = router.open();
    partitions = router.partitions();
    place = (long) sender << 32;
  }

  void write(Batch batch, Worker worker) {
    if (partitions > 1) {
      pendingTargets.add(
          router.apply(
              new Batch(
                  Arrays.copyOfRange(batch.columns(), width, batch.columns().length),
                  batch.size())));
    }
    pending.add(new Batch(Arrays.copyOf(batch.columns(), width), batch.size()).copy());
    pendingRows += batch.size();
    pendingBytes += pending.getLast().footprint();
    if (pendingRows >= (long) ROWS_PER_PARTITION * partitions || pendingBytes >= PENDING_BYTES) {
      flush(worker);
    }
  }

  Iterator<ShuffleBlock> finish(Worker worker) {
    flush(worker);
    return blocks.blocks(feed).stream().map(Supplier::get).iterator();
  }

  private void flush(Worker worker) {
    if (pendingRows == 0) {
      return;
    }
    Batch all = Batches.concatenate(pending, width, worker);
    if (partitions == 1) {
      encode(0, all);
    } else {
      split(all);
    }
    pending.clear();
    pendingTargets.clear();
    pendingRows = 0;
    pendingBytes = 0;
  }

  private void split(Batch all) {
    int[] ends = new int[partitions + 1];
    for (int[] targets : pendingTargets) {
      for (int target : targets) {
        ends[target + 1]++;
      }
    }
    for (int target = 0; target < partitions; target++) {
      ends[target + 1] += ends[target];
    }
    int[] rows = new int[all.size()];
    int row = 0;
    for (int[] targets : pendingTargets) {
      for (int target : targets) {
        rows[ends[target]++] = row++;
      }
    }
    for (int target = 0, start = 0; target < partitions; start = ends[target++]) {
      int end = ends[target];
      if (start < end) {
        encode(target, all.take(Arrays.copyOfRange(rows, start, end), end - start, Scratch.HEAP));
      }
    }
  }

  private void encode(int target, Batch rows) {
    blocks.add(new ShuffleBlock(feed, target, place++, rows.size(), BatchBytes.encode(rows)));
  }
}
