package dev.quiver.exec.graph;

import dev.quiver.core.vector.LongVector;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.PathConsumer;
import dev.quiver.graph.traversal.PathCounter;
import dev.quiver.graph.traversal.TraversalCallbacks;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Runs {@link GraphPlan.CountPaths}. The last step of the paths is a difference of offsets where it
 * can be.
 */
final class CountPathsOperator {
  private CountPathsOperator() {}

  /** The number of paths from each row. */
  private record Counts(long[] counts) implements PathCounter, PathConsumer {
    @Override
    public boolean accept(PathBatch paths) {
      int[] origins = paths.tree().origins();
      for (int index = 0; index < paths.count(); index++) {
        counts[origins[paths.node(index)]]++;
      }
      return true;
    }

    @Override
    public void addRuns(int origin, int vertex, TraversalCallbacks.Hop hop) {
      counts[origin] += hop.degree(vertex);
    }

    @Override
    public void addEnds(int origin, int[] vertices, int from, int end) {
      counts[origin] += end - from;
    }

    @Override
    public void subtract(int origin, int end) {
      counts[origin]--;
    }
  }

  static Operator create(
      GraphPlan.CountPaths plan, Set<Variable> needed, OperatorCompiler compiler) {
    Traverser traverser = new Traverser(plan.input(), plan.traversal(), needed, compiler);
    BatchLayout carried = traverser.input().layout().retain(needed);
    int[] positions = traverser.input().layout().positions(carried);
    return traverser
        .input()
        .then(
            carried.append(List.of(plan.count())),
            (worker, next) ->
                batch -> {
                  long[] counts = worker.scratch().longs(batch.size());
                  Arrays.fill(counts, 0, batch.size(), 0);
                  if (traverser.isOneStep()) {
                    int[] starts = traverser.starts(batch, worker);
                    for (Csr csr : traverser.graph().adjacencySet().forward()) {
                      addDegrees(csr, starts, batch.size(), counts);
                    }
                  } else if (!traverser.countEdges(batch, counts, worker)) {
                    Counts tally = new Counts(counts);
                    traverser.run(batch, tally, tally, worker);
                  }
                  return next.accept(
                      batch.project(positions).append(new LongVector(counts, null, batch.size())));
                });
  }

  private static void addDegrees(Csr csr, int[] starts, int size, long[] counts) {
    for (int row = 0; row < size; row++) {
      counts[row] += starts[row] < 0 ? 0 : csr.degree(starts[row]);
    }
  }
}
