package dev.quiver.exec.graph;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Casts;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Sink;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.PathsPerVertexCounter;
import dev.quiver.graph.traversal.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link GraphPlan.CountEnds}. Each thread counts on its own, and the grouping above adds up.
 */
final class CountEndsOperator implements Sink {
  private final Traverser traverser;
  private final @Nullable Projection weight;
  private final Worker worker;
  private final MemoryBudget memory;
  private final Workspace workspace;
  private final PathsPerVertexCounter tally;
  private @Nullable Batch rows;

  private CountEndsOperator(
      Traverser traverser, @Nullable Projection weight, Worker worker, MemoryBudget memory) {
    this.weight = weight;
    this.traverser = traverser;
    this.worker = worker;
    this.memory = memory;
    workspace = Workspace.borrow(traverser.graph().adjacencySet().vertexCount(), memory);
    tally = new PathsPerVertexCounter(workspace);
  }

  static Operator create(GraphPlan.CountEnds plan, OperatorCompiler compiler) {
    List<Expression> weights = plan.weight() == null ? List.of() : List.of(plan.weight());
    Set<Variable> read = new HashSet<>();
    read.addAll(Expression.variablesOf(weights));
    Traverser traverser = new Traverser(plan.input(), plan.traversal(), read, compiler);
    Projection weight =
        weights.isEmpty()
            ? null
            : Projection.compile(weights, traverser.input().layout(), compiler);
    OperatorProfile profile = compiler.profile();
    return Operator.of(
        new BatchLayout(List.of(plan.vertex(), plan.name(), plan.count())),
        scope -> {
          MemoryBudget memory = scope.memory(profile);
          List<CountEndsOperator> sinks =
              traverser
                  .input()
                  .open(scope)
                  .drain(scope, worker -> new CountEndsOperator(traverser, weight, worker, memory));
          return Pipeline.from(
              sinks.stream().map(sink -> sink.rows).filter(Objects::nonNull).toList(), scope);
        });
  }

  @Override
  public boolean accept(Batch batch) {
    long[] weights = worker.scratch().longs(batch.size());
    Vector values = weight == null ? null : weight.evaluate(batch, worker)[0];
    for (int row = 0; row < batch.size(); row++) {
      weights[row] =
          values == null
              ? 1
              : values instanceof LongVector longs
                  ? longs.values()[row]
                  : Casts.toLong(values.get(row));
    }
    tally.weigh(weights);
    return traverser.run(batch, tally, tally, worker);
  }

  @Override
  public void finish() {
    try (workspace) {
      PathsPerVertexCounter.Counts ends =
          tally.finish(
              traverser.graph().adjacencySet().vertexCount(), new QueryGraphWorker(worker));
      memory.reserve(ends.vertices().size() * 2L * Long.BYTES, "counting paths");
      int[] ids = new int[ends.vertices().size()];
      long[] counts = new long[ids.length];
      int size = 0;
      for (int index = 0; index < ids.length; index++) {
        ids[size] = ends.vertices().get(index);
        counts[size] = ends.counts()[ids[size]];
        size += counts[size] > 0 ? 1 : 0;
      }
      if (size > 0) {
        rows =
            new Batch(
                new Vector[] {
                  traverser.graph().vertices().documents(ids, size, Scratch.HEAP),
                  traverser.graph().vertices().names(ids, size),
                  new LongVector(counts, null, size)
                },
                size);
      }
    }
  }
}
