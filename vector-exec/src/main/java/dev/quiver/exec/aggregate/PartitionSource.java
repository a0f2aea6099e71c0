package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** Groups partitioned rows and passes the groups on, a few neighbouring partitions in a morsel. */
final class PartitionSource implements MorselSource {
  /** The table for this many rows fits the second-level cache. */
  private static final int MORSEL_ROWS = 1 << 15;

  private record Table(AggregateHashTable groups, MemoryReservation reservation) {}

  private final HashAggregation grouping;
  private final List<RadixPartitionedBatch> blocks;
  private final int[] keys;

  /** The first partition of each morsel, and at the last position, the end of them all. */
  private final int[] bounds;

  private final long morselRows;
  private final Queue<Table> idle = new java.util.concurrent.ConcurrentLinkedQueue<>();

  PartitionSource(
      HashAggregation grouping,
      List<RadixPartitionedBatch> blocks,
      int[] keys,
      QueryContext query) {
    this.grouping = grouping;
    this.blocks = blocks;
    this.keys = keys;
    long[] sizes = new long[RadixPartitionedBatch.PARTITIONS];
    long bytes = 0;
    for (RadixPartitionedBatch block : blocks) {
      Arrays.setAll(sizes, partition -> sizes[partition] + block.size(partition));
      bytes += block.bytes();
    }
    long rows = Arrays.stream(sizes).sum();
    // A table takes several times the room of the rows that it is made of.
    long room = query.memory().limit() / (16L * query.settings().threads());
    long affordable = room / (16 + bytes / Math.max(1, rows));
    bounds = cut(sizes, Math.min(affordable, Math.min(MORSEL_ROWS, query.settings().morselSize())));
    morselRows = Math.min(affordable, rows / Math.max(1, bounds.length - 1));
  }

  private static int[] cut(long[] sizes, long mostRows) {
    int[] bounds = new int[sizes.length + 1];
    int count = 0;
    long rows = 0;
    for (int partition = 0; partition < sizes.length; partition++) {
      if (sizes[partition] > 0 && (count == 0 || rows + sizes[partition] > mostRows)) {
        bounds[count++] = partition;
        rows = 0;
      }
      rows += sizes[partition];
    }
    bounds[count] = sizes.length;
    return Arrays.copyOf(bounds, count + 1);
  }

  @Override
  public int morselCount() {
    return bounds.length - 1;
  }

  @Override
  public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
    Table spare = idle.poll();
    Table table =
        spare != null
            ? spare
            : new Table(grouping.newGroups(morselRows), grouping.newReservation());
    AggregateHashTable groups = table.groups();
    Scratch scratch = worker.scratch();
    SliceCoalescer coalescer =
        new SliceCoalescer(
            (step, format, rows) -> {
              if (format == null) {
                groups.add(step, rows, scratch);
              } else {
                groups.addPacked(step, format, rows, scratch);
              }
              table.reservation().resize(groups.footprint());
            });
    for (RadixPartitionedBatch block : blocks) {
      block.read(bounds[morsel], bounds[morsel + 1], worker, coalescer);
    }
    coalescer.flush(worker);
    groups.finish(scratch);
    boolean more = groups.emit(0, groups.size(), keys, worker, consumer);
    if (morsel + worker.settings().threads() < morselCount()) {
      groups.clear();
      idle.add(table);
    } else {
      table.reservation().resize(0);
    }
    return more;
  }
}
