package dev.quiver.exec.aggregate;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.SpillFile;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;

/**
 * The rest of a DISTINCT whose values no longer fit in memory. Rows go to a file in order, and a
 * grouping, which can spill, finds the least position of each value; values that were passed on
 * before have a position below all. The file is then read again, for the rows at those positions.
 */
final class DistinctOverflow {
  private static final Variable POSITION = new Variable(-2, "position");
  private static final AggregateCalls LEAST_POSITION =
      new AggregateCalls(
          List.of(
              new AggregateCall(POSITION, AggregateFunction.MIN, Expression.reference(POSITION))));
  private static final Constant PASSED_ON = new Constant(Value.of(-1));

  private final SpillFile file;
  private final HashAggregation grouping;
  private final PartialAggregationSink sink;
  private final int batchSize;

  /** Takes over from the set, and releases it. */
  DistinctOverflow(
      SeenRows seen, int width, ExecutionScope scope, MemoryBudget memory, Worker worker) {
    file = SpillFile.create(scope);
    grouping = new HashAggregation(width, LEAST_POSITION, false, scope, memory);
    sink = grouping.newSink();
    batchSize = worker.settings().batchSize();
    GroupRangeSource.emit(
        0,
        seen.size(),
        worker,
        (from, count) -> seen.rows(from, count, worker.scratch()).append(PASSED_ON.repeat(count)),
        rows -> {
          sink.add(AggregationStep.ROWS, rows, worker);
          return true;
        });
    seen.release();
  }

  void add(Batch rows, Worker worker) {
    long first = (long) file.write(rows) * batchSize;
    long[] positions = worker.scratch().longs(rows.size());
    for (int row = 0; row < rows.size(); row++) {
      positions[row] = first + row;
    }
    sink.add(
        AggregationStep.ROWS, rows.append(new LongVector(positions, null, rows.size())), worker);
  }

  /** Ends the input, and pushes the first occurrences among the rows that were added. */
  boolean replay(Worker worker, BatchConsumer consumer) {
    long[][] firsts = new long[file.batchCount()][Bits.words(batchSize)];
    MorselSource least = grouping.finish(new int[0], worker);
    for (int morsel = 0; morsel < least.morselCount(); morsel++) {
      least.read(
          morsel,
          worker,
          batch -> {
            long[] positions = ((LongVector) batch.column(0)).values();
            for (int row = 0; row < batch.size(); row++) {
              if (positions[row] >= 0) {
                Bits.set(
                    firsts[(int) (positions[row] / batchSize)], (int) (positions[row] % batchSize));
              }
            }
            return true;
          });
    }
    for (int number = 0; number < firsts.length; number++) {
      long[] mask = firsts[number];
      Batch rows = file.read(number);
      Scratch scratch = worker.scratch();
      if (!worker.emit(
          () ->
              rows.take(
                  Masks.positions(mask, rows.size(), scratch),
                  Bits.count(mask, rows.size()),
                  scratch),
          consumer)) {
        return false;
      }
    }
    return true;
  }
}
