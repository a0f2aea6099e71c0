package dev.quiver.exec.sort;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Keeps a range of the rows, and stops its input once it has them. */
public final class LimitOperator implements Operator {
  private final PhysicalPlan.Limit limit;
  private final Operator input;
  private final int partitionColumn;
  private final OperatorProfile profile;

  public LimitOperator(PhysicalPlan.Limit limit, Set<Variable> needed, OperatorCompiler compiler) {
    this.limit = limit;
    profile = compiler.profile();
    input = compiler.compile(limit.input(), needed);
    Variable ordinal = compiler.partition(limit);
    partitionColumn = ordinal == null ? -1 : input.layout().position(ordinal);
  }

  @Override
  public BatchLayout layout() {
    return input.layout();
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    Pipeline rows = input.open(scope);
    if (limit.count() == 0 && !limit.fullCount()) {
      return Pipeline.from(List.of(), scope);
    }
    long end = limit.offset() + Math.min(limit.count(), Long.MAX_VALUE - limit.offset());
    PartitionedLimit counter =
        new PartitionedLimit(
            partitionColumn, partitionColumn < 0 ? 1 : scope.outer().size(), limit.offset(), end);
    if (rows.morselCount() <= 1 && !limit.fullCount()) {
      return rows.then(
          (worker, next) ->
              batch -> counter.pass(batch, worker.scratch(), next) && counter.wantsMore());
    }
    MemoryBudget memory = scope.memory(profile);
    List<Batch> kept = new ArrayList<>();
    BatchConsumer keep =
        batch -> {
          kept.add(batch.copy());
          memory.reserve(kept.getLast().footprint(), "LIMIT");
          return true;
        };
    rows.drainInOrder(
        scope,
        (batch, worker) ->
            counter.pass(batch, worker.scratch(), keep)
                && (counter.wantsMore() || limit.fullCount()));
    if (limit.fullCount()) {
      scope.query().statistics().add(QueryStatistics.Counter.FULL_COUNT, counter.total());
    }
    return Pipeline.from(kept, scope);
  }
}
