package dev.quiver.exec.sort;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.OrderTrackingSink;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.SpillFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's rows of a sort. Under a limit it keeps cutting them down to the best; when memory
 * runs out it writes them to a file as a sorted run.
 */
final class SortSink extends OrderTrackingSink {
  /** Fewer rows are not worth a sort. */
  private static final int LEAST_PRUNED = 64;

  private final SortSpec spec;
  private final ExecutionScope scope;
  private final Worker worker;
  private final MemoryBudget memory;
  private final Consumer<Value> boundaries;
  private final @Nullable PartitionedTopNThresholds cutoffs;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<SortedRun> runs = new ArrayList<>();
  private @Nullable TopNThreshold threshold;
  private long rowCount;
  private long seen;
  private final long pruneAt;

  /** What the rows that are held would take if all of it could be reserved. */
  private long heldBytes;

  private @Nullable SpillFile file;

  /** Tells {@code boundaries} each first key past which no row can matter. */
  SortSink(
      SortSpec spec,
      ExecutionScope scope,
      Worker worker,
      MemoryBudget memory,
      Consumer<Value> boundaries) {
    this.spec = spec;
    this.scope = scope;
    this.worker = worker;
    this.memory = memory;
    this.boundaries = boundaries;
    long partitions = spec.partitioned() ? scope.outer().size() : 1;
    pruneAt =
        spec.limit() > Integer.MAX_VALUE
            ? Long.MAX_VALUE
            : 4 * spec.limit() * partitions
                + (spec.partitioned()
                    ? Math.ceilDiv(worker.settings().batchSize(), 2)
                    : LEAST_PRUNED);
    cutoffs =
        spec.partitioned()
                && spec.descending().length > 1
                && spec.limit() > 0
                && spec.limit() <= AggregateCall.Ranking.LARGEST_LIMIT
                && spec.limit() * partitions <= PartitionedTopNThresholds.MOST_ENTRIES
            ? new PartitionedTopNThresholds(
                (int) partitions, (int) spec.limit(), spec.descending()[1])
            : null;
  }

  List<Piece> pieces() {
    return pieces;
  }

  List<SortedRun> runs() {
    return runs;
  }

  @Override
  public boolean accept(Batch batch) {
    // A top-N takes its first rows in slices that double, so that each finds a threshold that drops
    // most of it unsorted.
    for (int from = 0; from < batch.size(); ) {
      int count = (int) Math.min(batch.size() - from, Math.max(pruneAt, seen));
      add(count == batch.size() ? batch : batch.slice(from, count, worker.scratch()));
      from += count;
      seen += count;
    }
    return true;
  }

  private void add(Batch batch) {
    Batch candidates = candidates(batch, worker.scratch());
    if (candidates.size() == 0) {
      return;
    }
    Batch copy = candidates.copy();
    pieces.add(place(copy));
    rowCount += copy.size();
    heldBytes += cost(copy);
    boolean fits = memory.tryReserve(cost(copy));
    if (rowCount >= pruneAt) {
      fits = prune();
    }
    if (worker.settings().forceSpilling()
        ? pieces.size() > 1
        : !fits && (rowCount > worker.settings().batchSize() || heldBytes > memory.limit() / 8)) {
      spill(worker);
    }
  }

  /** Writes what is held, if anything, as one sorted run. */
  void spill(Worker thread) {
    if (pieces.isEmpty()) {
      return;
    }
    Batch rows = takeAll(thread);
    SortSpec.Order order = spec.order(rows, 0, thread);
    file = file == null ? SpillFile.create(scope) : file;
    runs.add(
        new SortedRun(
            file, RunMerge.batchRows(rows, memory.limit(), thread.settings().batchSize())));
    order.emit(rows, 0, order.count(), thread, runs.getLast()::write);
    memory.close();
  }

  /** The rows are held twice while they are put together. */
  private long cost(Batch rows) {
    return 2 * rows.footprint()
        + (long) rows.size() * (RadixSort.BYTES_PER_ROW + Long.BYTES * spec.descending().length);
  }

  private Batch candidates(Batch batch, Scratch scratch) {
    int[] rows = scratch.ints(batch.size());
    Batch keys = spec.keys(batch);
    int count =
        threshold != null
            ? threshold.select(keys.columns(), rows)
            : cutoffs != null
                ? cutoffs.select(
                    Batches.partitions(keys.column(0), scratch), keys.column(1), rows, scratch)
                : batch.size();
    return count == batch.size() ? batch : batch.take(rows, count, scratch);
  }

  private boolean prune() {
    Batch rows = takeAll(worker);
    // Of the best rows, only the last needs its place yet.
    SortSpec.Order order =
        spec.order(rows, spec.partitioned() ? 0 : Math.max(0, spec.limit() - 1), worker);
    Batch best = order.take(rows, 0, order.count(), Scratch.HEAP).copy();
    pieces.add(new Piece(best, -1));
    rowCount = best.size();
    if (!spec.partitioned() && best.size() > 0 && best.size() == spec.limit()) {
      Batch last = spec.keys(best).slice(best.size() - 1, 1, Scratch.HEAP);
      threshold = threshold == null ? new TopNThreshold(last, spec.descending()) : threshold;
      threshold.tighten(last);
      boundaries.accept(threshold.firstKey());
    }
    memory.close();
    heldBytes = cost(best);
    return memory.tryReserve(heldBytes);
  }

  private Batch takeAll(Worker thread) {
    Batch rows =
        Batches.concatenate(pieces.stream().map(Piece::placed).toList(), spec.width() + 1, thread);
    pieces.clear();
    rowCount = 0;
    heldBytes = 0;
    return rows;
  }
}
