package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * One way by which the rows of a COLLECT reach its groups. A run may use several side by side,
 * which {@link AggregateOperator} chooses.
 */
sealed interface AggregationStrategy {
  /** A step before keys and arguments are computed. It may keep rows to itself. */
  default Pipeline intercept(Pipeline input) {
    return input;
  }

  /** What one thread does with each batch of keys and arguments. */
  default BiConsumer<Batch, Worker> connect(Collector.LocalInput groups) {
    return (_, _) -> {};
  }

  /** Hands over what it has held back, once the input has ended. */
  default void finish(Worker worker, BiConsumer<AggregationStep, MorselSource> groups) {}

  /** Adds the first {@code width} columns of every row to its group. */
  record EveryRow(int width) implements AggregationStrategy {
    @Override
    public BiConsumer<Batch, Worker> connect(Collector.LocalInput groups) {
      return (batch, worker) ->
          groups.add(AggregationStep.ROWS, firstColumns(batch, width), worker);
    }
  }

  /**
   * Lists only the rows that can be among their group's best by the last columns. Totals see all.
   */
  record TopNPerGroup(int width, boolean hasTotals, Supplier<GroupedTopNFilter> filters)
      implements AggregationStrategy {
    @Override
    public BiConsumer<Batch, Worker> connect(Collector.LocalInput groups) {
      GroupedTopNFilter filter = filters.get();
      return (batch, worker) -> {
        Batch rows = firstColumns(batch, width);
        Batch listed = filter.contenders(rows, batch.columns(), worker.scratch());
        if (listed == rows) {
          groups.add(AggregationStep.ROWS, rows, worker);
          return;
        }
        if (listed.size() > 0) {
          groups.add(AggregationStep.LISTED, listed, worker);
        }
        if (hasTotals) {
          groups.add(AggregationStep.TOTALS, rows, worker);
        }
      };
    }
  }

  /**
   * Finds the values of one COUNT_DISTINCT apart from the groups, which then only count them; so it
   * runs in parallel and spills however few the groups are.
   *
   * @param first the first of the {@code members} columns that stand for the argument
   */
  record CountDistinct(int index, int keyCount, int first, int members, DistinctValues values)
      implements AggregationStrategy {
    @Override
    public BiConsumer<Batch, Worker> connect(Collector.LocalInput groups) {
      DistinctValues.LocalSet seen = values.newPart();
      return (batch, worker) -> {
        Vector[] columns = Arrays.copyOf(batch.columns(), keyCount + members);
        System.arraycopy(batch.columns(), first, columns, keyCount, members);
        seen.add(new Batch(columns, batch.size()), worker);
      };
    }

    @Override
    public void finish(Worker worker, BiConsumer<AggregationStep, MorselSource> groups) {
      groups.accept(AggregationStep.distinct(index), values.finish(worker));
    }
  }

  /** Gives each thread a {@link KeyInputPreAggregator}. */
  final class PreAggregation implements AggregationStrategy {
    private final Supplier<KeyInputPreAggregator> factory;
    private final List<KeyInputPreAggregator> tables =
        Collections.synchronizedList(new ArrayList<>());

    PreAggregation(Supplier<KeyInputPreAggregator> factory) {
      this.factory = factory;
    }

    @Override
    public Pipeline intercept(Pipeline input) {
      return input.then(
          (worker, next) -> {
            KeyInputPreAggregator table = factory.get();
            tables.add(table);
            return batch -> table.add(batch, worker) || next.accept(batch);
          });
    }

    @Override
    public void finish(Worker worker, BiConsumer<AggregationStep, MorselSource> groups) {
      groups.accept(
          AggregationStep.PARTIALS,
          MorselSource.of(
              tables.size(), (index, reader, next) -> tables.get(index).emit(reader, next)));
    }
  }

  private static Batch firstColumns(Batch batch, int width) {
    return new Batch(Arrays.copyOf(batch.columns(), width), batch.size());
  }
}
