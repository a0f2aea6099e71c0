package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.Worker;
import org.jspecify.annotations.Nullable;

/**
 * One thread's part of a {@link HashAggregation}. It groups rows in a table of its own for as long
 * as that makes them fewer and there is room; otherwise it hands them to the partitions.
 */
final class PartialAggregationSink {
  /** Smaller tables lie in the cache, and are worth filling whatever comes of it. */
  private static final int TRIAL_SIZE = 1 << 17;

  /** A hash table that would grow past this size is slower than partitioning first. */
  private static final int LARGEST_TABLE = 1 << 19;

  /** Rows that meet one of so many latest groups would meet it in a fresh table too. */
  private static final int RECENT_GROUPS = 1 << 12;

  /**
   * Where only neighbouring rows share keys, a table of this size stays in the cache and does as
   * well as any.
   */
  private static final int SMALL_TABLE = 1 << 13;

  private static final int SAMPLE_ROWS = 1 << 12;

  private final HashAggregation grouping;
  private final MemoryReservation reservation;
  private @Nullable AggregateHashTable groups;
  private @Nullable RadixPartitioner writer;
  private int morsel;
  private long groupedRows;

  /** How many more rows go straight to the partitions, before a table is tried again. */
  private long bypassRows;

  /** Whether a large table has proved futile, so that a small one is filled and emptied in turn. */
  private boolean staysSmall;

  private long sampledRows;
  private long oldHits;

  PartialAggregationSink(HashAggregation grouping) {
    this.grouping = grouping;
    reservation = grouping.newReservation();
  }

  void begin(int number, Worker worker) {
    if (grouping.isOrdered() && writer != null) {
      writer.flush(worker.scratch());
    }
    morsel = number;
  }

  /** Takes rows of keys followed by the aggregation step's columns. */
  void add(AggregationStep step, Batch rows, Worker worker) {
    if (bypassRows > 0 || !(grouping.isMergeable() || step.equals(AggregationStep.TOTALS))) {
      bypassRows -= rows.size();
      writer().add(step, morsel, rows, worker.scratch());
      return;
    }
    if (groups == null) {
      groups = grouping.newGroups(0);
    }
    int known = groups.size();
    int[] ids = groups.add(step, rows, worker.scratch());
    groupedRows += rows.size();
    ExecutionSettings settings = worker.settings();
    boolean mustGo =
        !reservation.tryResize(groups.footprint())
            || (settings.forceSpilling() && groups.size() >= settings.batchSize());
    boolean futile =
        !groups.isDirect()
            && (staysSmall
                ? groups.size() >= SMALL_TABLE
                : known >= TRIAL_SIZE && isFutile(ids, rows.size(), known));
    if (!mustGo && !futile) {
      return;
    }
    boolean reduces = 3L * groups.size() <= 2 * groupedRows || settings.forceSpilling();
    if (staysSmall && reduces && !mustGo) {
      export(groups, worker);
      groups.clear();
      groupedRows = 0;
      return;
    }
    if (!reduces) {
      bypassRows = 32L * groups.size();
    }
    staysSmall |= futile;
    evict(worker);
  }

  /** The share of rows that meet an old group tells what share of all keys the table holds. */
  private boolean isFutile(int[] ids, int count, int known) {
    int old = 0;
    for (int row = 0; row < count; row++) {
      old += (ids[row] - (known - RECENT_GROUPS)) >>> 31;
    }
    oldHits += old;
    sampledRows += count;
    if (sampledRows < SAMPLE_ROWS) {
      return false;
    }
    boolean futile = oldHits * LARGEST_TABLE < known * sampledRows;
    oldHits = 0;
    sampledRows = 0;
    return futile;
  }

  /** The groups that have not gone to the partitions. */
  @Nullable AggregateHashTable groups() {
    return groups;
  }

  /** Whether any rows have left for the partitions. */
  boolean hasPartitioned() {
    return writer != null;
  }

  /** Moves all that this sink still holds to the partitions. */
  void flush(Worker worker) {
    evict(worker);
    if (writer != null) {
      writer.flush(worker.scratch());
    }
  }

  /** Gives the groups up, once they have been taken elsewhere. */
  void release() {
    groups = null;
    groupedRows = 0;
    reservation.resize(0);
  }

  private void evict(Worker worker) {
    if (groups != null) {
      export(groups, worker);
      release();
    }
  }

  private void export(AggregateHashTable table, Worker worker) {
    table.export(
        worker, batch -> writer().add(AggregationStep.PARTIALS, morsel, batch, worker.scratch()));
  }

  private RadixPartitioner writer() {
    if (writer == null) {
      writer = grouping.newWriter();
    }
    return writer;
  }
}
