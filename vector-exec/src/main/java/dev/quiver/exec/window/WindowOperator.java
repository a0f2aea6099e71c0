package dev.quiver.exec.window;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.state.NumericInput;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.kernel.Doubles;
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

/** WINDOW. It holds all its rows in memory, and computes each aggregate on a thread of its own. */
public final class WindowOperator implements Operator {
  /** What the frames take for each row, and what one aggregate may while it is computed. */
  private static final int WORKING_BYTES = 32;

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
    List<Batch> batches =
        input
            .open(scope)
            .then(
                (worker, next) ->
                    batch ->
                        next.accept(batch.project(kept).append(projection.evaluate(batch, worker))))
            .collect(scope, memory, "WINDOW");
    if (batches.isEmpty()) {
      return Pipeline.from(batches, scope);
    }
    Worker worker = scope.worker();
    int callCount = plan.calls().size();
    memory.reserve(Batches.rowCount(batches) * WORKING_BYTES * (1L + callCount), "WINDOW");
    Batch rows = Batches.concatenate(batches, batches.getFirst().columns().length, worker);
    WindowFrames frames =
        new WindowFrames(
            bounds,
            plan.range() == null ? null : rows.column(kept.length + callCount),
            partition == null
                ? new int[rows.size()]
                : Batches.partitions(rows.column(passed.position(partition)), Scratch.HEAP),
            partition == null ? 1 : scope.outer().size(),
            rows.size(),
            worker);
    Vector[] columns = Arrays.copyOf(rows.columns(), kept.length + callCount);
    Worker.Task compute =
        (call, helper) -> {
          Vector argument = frames.lineUp(columns[kept.length + call]);
          columns[kept.length + call] =
              frames.size == 0
                  ? Constant.NULL.repeat(rows.size())
                  : frames.restore(
                      compute(plan.calls().get(call).function(), argument, frames, memory, helper));
        };
    if (rows.size() > worker.settings().morselSize()) {
      worker.parallel(callCount, compute);
    } else {
      for (int call = 0; call < callCount; call++) {
        compute.run(call, worker);
      }
    }
    return Pipeline.from(List.of(new Batch(columns, rows.size())), scope);
  }

  private static Vector compute(
      AggregateFunction function,
      Vector values,
      WindowFrames frames,
      MemoryBudget memory,
      Worker worker) {
    return switch (function) {
      case COUNT -> {
        long[] counts = new long[frames.size];
        Arrays.setAll(counts, position -> frames.ends[position] - frames.starts[position]);
        yield new LongVector(counts, null, frames.size);
      }
      case PUSH -> new ListVector(values, frames.starts, frames.ends, null, frames.size);
      case FIRST ->
          pick(
              values,
              position ->
                  frames.starts[position] < frames.ends[position] ? frames.starts[position] : -1);
      case SUM, AVERAGE ->
          fold(
              new WindowAggregate.Sum(numbers(values), function == AggregateFunction.AVERAGE),
              frames,
              worker);
      case VARIANCE_POPULATION, VARIANCE_SAMPLE, STDDEV_POPULATION, STDDEV_SAMPLE ->
          fold(new WindowAggregate.Variance(numbers(values), function), frames, worker);
      case BIT_AND, BIT_OR, BIT_XOR ->
          fold(new WindowAggregate.Mask(numbers(values), function), frames, worker);
      case MIN, MAX -> {
        WindowAggregate fold =
            new WindowAggregate.Best(
                values, numbers(values).validity(), function == AggregateFunction.MAX ? 1 : -1);
        double[] best = SlidingAggregation.over(frames, fold, worker);
        yield pick(values, position -> Double.isNaN(best[position]) ? -1 : (int) best[position]);
      }
      case COUNT_DISTINCT -> new SlidingSet(frames, values, worker).counts(worker);
      case UNIQUE, SORTED_UNIQUE ->
          new SlidingSet(frames, values, worker)
              .lists(function == AggregateFunction.SORTED_UNIQUE, memory, worker);
    };
  }

  private static NumericInput numbers(Vector values) {
    return NumericInput.of(values, Scratch.HEAP);
  }

  private static Vector fold(WindowAggregate fold, WindowFrames frames, Worker worker) {
    return Doubles.finite(SlidingAggregation.over(frames, fold, worker), frames.size, Scratch.HEAP);
  }

  private static Vector pick(Vector values, java.util.function.IntUnaryOperator choice) {
    int[] positions = new int[values.size()];
    Arrays.setAll(positions, choice);
    return WindowFrames.pick(values, positions, positions.length);
  }
}
