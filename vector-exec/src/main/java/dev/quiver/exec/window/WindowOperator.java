package dev.quiver.exec.window;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * WINDOW. It gathers its rows, and computes their frames in {@link WindowChunks}. Rows that must
 * first be lined up, as those of a subquery or with measures out of order, are computed as one
 * piece in memory.
 */
public final class WindowOperator implements Operator {
  private final PhysicalPlan.Window plan;
  private final FrameBounds bounds;
  private final OperatorProfile profile;
  private final Operator input;
  private final BatchLayout passed;
  private final @Nullable Variable partition;

  /** Gives each call's argument, and then the range if there is one. */
  private final Projection projection;

  private WindowOperator(
      PhysicalPlan.Window plan, Set<Variable> needed, OperatorCompiler compiler) {
    this.plan = plan;
    bounds = FrameBounds.of(plan);
    profile = compiler.profile();
    partition = compiler.partition(plan);
    List<Expression> expressions = new ArrayList<>();
    for (AggregateCall call : plan.calls()) {
      expressions.add(
          call.function() == AggregateFunction.COUNT
              ? Expression.literal(Value.NULL)
              : call.argument());
    }
    if (plan.range() != null) {
      expressions.add(Expression.reference(plan.range()));
    }
    input = compiler.compile(plan.input(), needed, expressions);
    projection = Projection.compile(expressions, input.layout(), compiler);
    passed = input.layout().retain(needed);
  }

  public static Operator create(
      PhysicalPlan.Window plan, Set<Variable> needed, OperatorCompiler compiler) {
    return new WindowOperator(plan, needed, compiler);
  }

  @Override
  public BatchLayout layout() {
    return passed.append(plan.calls().stream().map(AggregateCall::variable).toList());
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    MemoryBudget memory = scope.memory(profile);
    int[] kept = input.layout().positions(passed);
    Pipeline rows =
        input
            .open(scope)
            .then(
                (worker, next) ->
                    batch -> next.accept(batch.project(kept).append(arguments(batch, worker))));
    WindowBuffer buffer = new WindowBuffer(rows, plan.range() != null, scope, memory);
    return partition == null && buffer.isAscending()
        ? Pipeline.from(
            new WindowChunks(buffer, bounds, plan.calls(), kept.length, memory, scope.worker()),
            scope)
        : Pipeline.from(
            buffer.blocks().isEmpty() ? List.of() : List.of(whole(buffer, scope, memory)), scope);
  }

  /** Each call's argument, and then any range's measure. */
  private Vector[] arguments(Batch batch, Worker worker) {
    Vector[] columns = projection.evaluate(batch, worker).clone();
    if (plan.range() != null) {
      Vector range = Vectors.read(columns[columns.length - 1], worker.scratch());
      double[] measures = worker.scratch().doubles(batch.size());
      for (int row = 0; row < batch.size(); row++) {
        measures[row] = bounds.measure(range, row, worker);
      }
      columns[columns.length - 1] = new DoubleVector(measures, null, batch.size());
    }
    return columns;
  }

  private Batch whole(WindowBuffer buffer, ExecutionScope scope, MemoryBudget memory) {
    Worker worker = scope.worker();
    int callCount = plan.calls().size();
    List<Batch> batches = new ArrayList<>();
    for (int block = 0; block < buffer.blocks().size(); block++) {
      batches.add(buffer.read(block));
      memory.reserve(
          batches.getLast().footprint()
              + (1L + callCount) * batches.getLast().size() * WindowFunctions.WORKING_BYTES,
          "WINDOW");
    }
    Batch rows = Batches.concatenate(batches, batches.getFirst().columns().length, worker);
    WindowFrames frames =
        new WindowFrames(
            bounds,
            plan.range() == null
                ? null
                : ((DoubleVector) rows.column(passed.size() + callCount)).values(),
            partition == null
                ? new int[rows.size()]
                : Batches.partitions(rows.column(passed.position(partition)), Scratch.HEAP),
            partition == null ? 1 : scope.outer().size(),
            rows.size(),
            worker);
    Vector[] columns = Arrays.copyOf(rows.columns(), passed.size() + callCount);
    for (int call = 0; call < callCount; call++) {
      int column = passed.size() + call;
      columns[column] =
          frames.size == 0
              ? Constant.NULL.repeat(rows.size())
              : frames.restore(
                  WindowFunctions.compute(
                      plan.calls().get(call),
                      frames.lineUp(columns[column]),
                      frames,
                      List.of(),
                      memory,
                      worker));
    }
    return new Batch(columns, rows.size());
  }
}
