package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.aggregate.key.KeyFormat;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Joins the slices that blocks have of a partition, a few hundred rows each, into full batches. A
 * batch holds rows of one aggregation step and one format, in the order in which they came.
 */
final class SliceCoalescer {
  /** Takes a batch, which is valid only during the call. */
  interface Consumer {
    void accept(AggregationStep step, @Nullable KeyFormat format, Batch rows);
  }

  private final Consumer consumer;
  private VectorBuilder[] columns = new VectorBuilder[0];
  private AggregationStep step = AggregationStep.ROWS;
  private @Nullable KeyFormat format;
  private int size;

  SliceCoalescer(Consumer consumer) {
    this.consumer = consumer;
  }

  void add(RadixPartitionedBatch block, Batch rows, int from, int end, Worker worker) {
    int capacity = worker.settings().batchSize();
    if (!block.aggregationStep().equals(step) || !isAlike(block.format())) {
      flush(worker);
      step = block.aggregationStep();
      format = block.format();
    }
    if (columns.length != rows.columns().length) {
      columns = new VectorBuilder[rows.columns().length];
      Arrays.setAll(columns, _ -> new VectorBuilder());
    }
    for (int first = from; first < end; ) {
      int count = Math.min(end - first, capacity - size);
      for (int column = 0; column < columns.length; column++) {
        columns[column].append(rows.column(column), first, count);
      }
      first += count;
      size += count;
      if (size == capacity) {
        flush(worker);
      }
    }
  }

  private boolean isAlike(@Nullable KeyFormat other) {
    return format == other || (format != null && other != null && format.packsAs(other));
  }

  void flush(Worker worker) {
    if (size > 0) {
      worker.checkCancelled();
      int mark = worker.scratch().mark();
      Batch rows = new Batch(new Vector[columns.length], size);
      Arrays.setAll(rows.columns(), column -> columns[column].build());
      consumer.accept(step, format, rows);
      worker.scratch().release(mark);
      Arrays.stream(columns).forEach(VectorBuilder::clear);
      size = 0;
    }
  }
}
