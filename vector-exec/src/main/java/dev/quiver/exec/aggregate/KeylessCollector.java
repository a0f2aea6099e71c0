package dev.quiver.exec.aggregate;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregateState;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Sink;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Collects rows into one group, or in a subquery into one for each outer row, whose number is then
 * both the only key and the group's id.
 */
final class KeylessCollector implements Collector {
  private final AggregateCalls aggregates;
  private final boolean partitioned;
  private final int groupCount;
  private final ExecutionScope scope;
  private final MemoryBudget memory;
  private final Totals all;

  /** One thread's state. */
  private final class Totals implements LocalInput {
    final AggregateState state = new AggregateState(aggregates, true);
    final MemoryReservation reservation = new MemoryReservation(memory, scope.query().memory());

    private int[] zeros = {};

    Totals() {
      state.grow(groupCount);
    }

    private int[] zeros(int count) {
      zeros = zeros.length < count ? new int[count] : zeros;
      return zeros;
    }

    @Override
    public void add(AggregationStep step, Batch rows, Worker worker) {
      Scratch scratch = worker.scratch();
      int[] ids = partitioned ? Batches.partitions(rows.column(0), scratch) : zeros(rows.size());
      state.add(
          step,
          ids,
          rows.size(),
          Arrays.copyOfRange(rows.columns(), partitioned ? 1 : 0, rows.columns().length),
          scratch);
      reservation.resize(state.footprint());
    }
  }

  KeylessCollector(
      AggregateCalls aggregates, boolean partitioned, ExecutionScope scope, MemoryBudget memory) {
    this.aggregates = aggregates;
    this.partitioned = partitioned;
    this.scope = scope;
    this.memory = memory;
    groupCount = partitioned ? scope.outer().size() : 1;
    all = new Totals();
  }

  @Override
  public void drain(Pipeline pipeline, SinkFactory intake) {
    if (pipeline.morselCount() <= 1) {
      OrderedConsumer consumer = intake.connect(all);
      pipeline.<Sink>drain(scope, worker -> batch -> consumer.accept(batch, worker));
    } else if (aggregates.isMergeable()) {
      drainApart(pipeline, intake);
    } else {
      pipeline.drainInOrder(scope, intake.connect(all));
    }
  }

  private void drainApart(Pipeline pipeline, SinkFactory intake) {
    List<Totals> parts = Collections.synchronizedList(new ArrayList<>());
    pipeline.<Sink>drain(
        scope,
        worker -> {
          Totals part = worker == scope.worker() ? all : new Totals();
          if (part != all) {
            parts.add(part);
          }
          OrderedConsumer consumer = intake.connect(part);
          return batch -> consumer.accept(batch, worker);
        });
    Worker worker = scope.worker();
    for (Totals part : parts) {
      GroupRangeSource.emit(
          0,
          groupCount,
          worker,
          (from, count) ->
              keys(from, count, worker.scratch())
                  .append(part.state.export(from, count, worker.scratch())),
          batch -> {
            all.add(AggregationStep.PARTIALS, batch, worker);
            return true;
          });
      part.reservation.resize(0);
    }
  }

  @Override
  public MorselSource finish() {
    all.state.finish(Scratch.HEAP);
    return GroupRangeSource.source(
        groupCount,
        scope.query().settings(),
        (first, end, worker, consumer) ->
            GroupRangeSource.emit(
                first,
                end,
                worker,
                (from, count) ->
                    keys(from, count, worker.scratch())
                        .append(all.state.results(from, count, worker.scratch())),
                consumer));
  }

  private Batch keys(int from, int count, Scratch scratch) {
    if (!partitioned) {
      return new Batch(new Vector[0], count);
    }
    long[] numbers = scratch.longs(count);
    for (int index = 0; index < count; index++) {
      numbers[index] = (long) from + index;
    }
    return Batch.of(new LongVector(numbers, null, count));
  }
}
