package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;

/**
 * Where one run of a COLLECT puts its rows: keys first, and then the columns of an aggregation
 * step.
 */
interface Collector {
  /** Runs the pipeline, and takes its rows. */
  void drain(Pipeline pipeline, SinkFactory intake);

  /** Ends the input, and gives the groups. */
  MorselSource finish();

  /** Takes rows on one thread at a time. */
  @FunctionalInterface
  interface LocalInput {
    void add(AggregationStep step, Batch rows, Worker worker);
  }

  /** Makes, for one thread's input, the consumer of that thread's batches. */
  @FunctionalInterface
  interface SinkFactory {
    OrderedConsumer connect(LocalInput groups);
  }
}
