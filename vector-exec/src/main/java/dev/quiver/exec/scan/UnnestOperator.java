package dev.quiver.exec.scan;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Loops over an array or a range for each row. A single row's loop is shared among all threads. */
public final class UnnestOperator implements Operator {
  private static final int MOST_MORSELS = 1 << 24;

  /** Arrays of up to this mean length are laid out for a whole batch at once. */
  private static final int SHORT_ARRAY = 16;

  private final Operator input;
  private final Projection operands;
  private final boolean range;
  private final boolean singleRow;
  private final int[] kept;
  private final BatchLayout layout;
  private final OperatorProfile profile;

  public UnnestOperator(
      PhysicalPlan.Unnest unnest, Set<Variable> needed, OperatorCompiler compiler) {
    profile = compiler.profile();
    input = compiler.compile(unnest.input(), needed, List.of(unnest.array()));
    range = unnest.array().operator() == ScalarOperator.RANGE;
    operands =
        Projection.compile(
            range ? unnest.array().arguments() : List.of(unnest.array()), input.layout(), compiler);
    singleRow = compiler.partition(unnest) == null && hasOneRowAtMost(unnest.input());
    BatchLayout passed = input.layout().retain(needed);
    kept = input.layout().positions(passed);
    layout = passed.append(List.of(unnest.element()));
  }

  private static boolean hasOneRowAtMost(PhysicalPlan plan) {
    return switch (plan) {
      case PhysicalPlan.Unit _, PhysicalPlan.Outer _ -> true;
      case PhysicalPlan.Aggregate aggregate -> aggregate.keys().isEmpty();
      case PhysicalPlan.Compute _,
          PhysicalPlan.Filter _,
          PhysicalPlan.Apply _,
          PhysicalPlan.KeyLookup _,
          PhysicalPlan.Rebalance _ ->
          hasOneRowAtMost(plan.inputs().getFirst());
      default -> false;
    };
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    Pipeline rows = input.open(scope);
    if (!singleRow) {
      return rows.then((worker, next) -> batch -> expand(batch, worker, next));
    }
    List<Batch> collected = rows.collect(scope, scope.memory(profile), "FOR");
    return collected.isEmpty()
        ? Pipeline.from(collected, scope)
        : Pipeline.from(spread(collected.getFirst(), scope.worker()), scope);
  }

  private LoopSequences sequences(Vector first, Vector[] operandValues, Scratch scratch) {
    return range
        ? LoopSequences.ofRanges(first, operandValues[1], scratch)
        : LoopSequences.ofArrays(first, scratch);
  }

  /** The sequences lie in the opening thread's scratch, which outlasts the run. */
  private MorselSource spread(Batch row, Worker opener) {
    Vector[] values = operands.evaluate(row, opener);
    LoopSequences sequences = sequences(values[0], values, opener.scratch());
    Batch constants =
        new Batch(
            Arrays.stream(row.project(kept).columns())
                .map(UnnestOperator::repeatable)
                .toArray(Vector[]::new),
            1);
    long length = sequences.lengths()[0];
    long size = Math.max(opener.settings().morselSize(), length / MOST_MORSELS);
    return MorselSource.of(
        (int) Math.ceilDiv(length, size),
        (morsel, worker, consumer) -> {
          Scratch scratch = worker.scratch();
          long end = morsel * size + Math.min(size, length - morsel * size);
          boolean more = true;
          for (long position = morsel * size; more && position < end; ) {
            long skip = position;
            int count = (int) Math.min(worker.settings().batchSize(), end - skip);
            more =
                worker.emit(
                    () -> {
                      long[] integers = scratch.longs(count);
                      sequences.fill(0, skip, count, integers, 0);
                      return constants
                          .take(Gather.repeat(0, count, scratch), count, scratch)
                          .append(sequences.values(integers, count, scratch));
                    },
                    consumer);
            position += count;
          }
          return more;
        });
  }

  private static Vector repeatable(Vector row) {
    return row instanceof ReferenceVector ? row : Constant.of(row).repeat(1);
  }

  private boolean expand(Batch batch, Worker worker, BatchConsumer next) {
    Scratch scratch = worker.scratch();
    Vector[] values = operands.evaluate(batch, worker);
    Batch passed = batch.project(kept);
    int capacity = worker.settings().batchSize();
    Vector first = range ? values[0] : Vectors.flatten(values[0], scratch);
    if (!range
        && first instanceof ListVector lists
        && lists.validity() == null
        && FlattenedArrays.count(lists) <= (long) SHORT_ARRAY * batch.size()) {
      return expandAtOnce(passed, FlattenedArrays.of(lists, scratch), worker, next);
    }
    LoopSequences sequences = sequences(first, values, scratch);
    int[] parents = scratch.ints(capacity);
    long[] integers = scratch.longs(capacity);
    int row = 0;
    long skip = 0;
    while (row < batch.size()) {
      int filled = 0;
      while (row < batch.size() && filled < capacity) {
        int count = (int) Math.min(capacity - filled, sequences.lengths()[row] - skip);
        sequences.fill(row, skip, count, integers, filled);
        for (int index = 0; index < count; index++) {
          parents[filled + index] = row;
        }
        filled += count;
        skip += count;
        if (skip == sequences.lengths()[row]) {
          row++;
          skip = 0;
        }
      }
      int size = filled;
      if (!worker.emit(
          () ->
              passed.take(parents, size, scratch).append(sequences.values(integers, size, scratch)),
          next)) {
        return false;
      }
    }
    return true;
  }

  private static boolean expandAtOnce(
      Batch passed, FlattenedArrays elements, Worker worker, BatchConsumer next) {
    Scratch scratch = worker.scratch();
    int total = elements.total();
    Batch parents =
        total == 0 || passed.columns().length == 0
            ? passed
            : passed.take(elements.owners(scratch), total, scratch);
    Batch rows = new Batch(parents.columns(), total).append(elements.values());
    return worker.emitRows(rows, 0, total, next);
  }
}
