package dev.quiver.exec.sort;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.SpillFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Merges sorted runs from files, a batch of each at a time. Every row up to the least of the
 * batches' last rows is in hand, so those can be sorted together and passed on.
 */
final class RunMerge {
  /** How many runs are read at once; more are merged in several passes. */
  private static final int FAN_IN = 64;

  private static final long LEAST_BATCH_BYTES = 1 << 14;

  private final SortSpec spec;
  private final Worker worker;

  private RunMerge(SortSpec spec, Worker worker) {
    this.spec = new SortSpec(spec.payloadWidth(), spec.descending(), false, Long.MAX_VALUE);
    this.worker = worker;
  }

  /**
   * How many such rows a run's batches may have. Each is held up to four times while it is merged.
   */
  static int batchRows(Batch rows, long memoryLimit, int most) {
    long rowBytes = Math.ceilDiv(rows.footprint(), Math.max(1, rows.size()));
    return Math.clamp(
        Math.max(LEAST_BATCH_BYTES, memoryLimit / (4 * FAN_IN)) / Math.max(1, rowBytes), 1, most);
  }

  /** Pushes all rows of the runs in order, with their keys. */
  static boolean merge(
      List<SortedRun> runs,
      SortSpec spec,
      ExecutionScope scope,
      Worker worker,
      BatchConsumer consumer) {
    RunMerge merge = new RunMerge(spec, worker);
    List<SortedRun> left = new ArrayList<>(runs);
    while (left.size() > FAN_IN) {
      SortedRun merged =
          new SortedRun(
              SpillFile.create(scope),
              left.stream().mapToInt(SortedRun::batchRows).min().orElseThrow());
      merge.merge(left.subList(0, FAN_IN), merged::write);
      left.subList(0, FAN_IN).clear();
      left.add(merged);
    }
    return merge.merge(left, consumer);
  }

  private boolean merge(List<SortedRun> runs, BatchConsumer consumer) {
    List<Head> heads = new ArrayList<>(runs.stream().map(Head::new).toList());
    while (true) {
      heads.removeIf(head -> !head.refill());
      if (heads.isEmpty()) {
        return true;
      }
      Batch bound =
          Collections.min(
                  heads, (a, b) -> compare(a.rows, a.rows.size() - 1, b.rows, b.rows.size() - 1))
              .rows;
      List<Batch> ready = heads.stream().map(head -> head.takeUpTo(bound)).toList();
      Batch rows = Batches.concatenate(ready, spec.width() + 1, worker).copy();
      if (!spec.order(rows, 0, worker).emit(rows, 0, rows.size(), worker, consumer)) {
        return false;
      }
    }
  }

  private int compare(Batch left, int leftRow, Batch right, int rightRow) {
    for (int column = spec.payloadWidth(); column <= spec.width(); column++) {
      int order =
          Integer.signum(
              RowOrder.compare(left.column(column), leftRow, right.column(column), rightRow));
      if (order != 0) {
        return column < spec.width() && spec.descending()[column - spec.payloadWidth()]
            ? -order
            : order;
      }
    }
    return 0;
  }

  /** The rows of one run that have been read and not yet passed on. */
  private final class Head {
    private final SortedRun run;
    private int next;
    private Batch rows = new Batch(new Vector[0], 0);

    Head(SortedRun run) {
      this.run = run;
    }

    boolean refill() {
      Batch more =
          rows.size() < run.batchRows() && next < run.batches().size()
              ? run.batches().read(next++)
              : null;
      if (more != null) {
        rows =
            Batches.concatenate(
                rows.size() == 0 ? List.of(more) : List.of(rows, more), spec.width() + 1, worker);
      }
      return rows.size() > 0;
    }

    Batch takeUpTo(Batch bound) {
      int low = 0;
      for (int high = rows.size(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (compare(rows, middle, bound, bound.size() - 1) <= 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      Batch taken = rows.slice(0, low, Scratch.HEAP);
      rows = rows.slice(low, rows.size() - low, Scratch.HEAP);
      return taken;
    }
  }
}
