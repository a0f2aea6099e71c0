package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Sink;

/** Collects rows by at least one key. */
final class KeyedCollector implements Collector {
  private final HashAggregation grouping;
  private final int[] keys;
  private final ExecutionScope scope;

  /** Makes a collector that gives the chosen keys, followed by the aggregates. */
  KeyedCollector(HashAggregation grouping, int[] keys, ExecutionScope scope) {
    this.grouping = grouping;
    this.keys = keys;
    this.scope = scope;
  }

  @Override
  public void drain(Pipeline pipeline, SinkFactory intake) {
    pipeline.drain(
        scope,
        worker -> {
          PartialAggregationSink sink = grouping.newSink();
          OrderedConsumer consumer = intake.connect(sink::add);
          return new Sink() {
            @Override
            public void begin(int morsel) {
              sink.begin(morsel, worker);
            }

            @Override
            public boolean accept(Batch batch) {
              return consumer.accept(batch, worker);
            }
          };
        });
  }

  @Override
  public MorselSource finish() {
    return grouping.finish(keys, scope.worker());
  }
}
