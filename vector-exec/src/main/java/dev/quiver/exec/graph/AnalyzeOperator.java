package dev.quiver.exec.graph;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Runs {@link GraphPlan.Analyze}: the algorithm on all threads, and then its rows as a new
 * pipeline.
 */
final class AnalyzeOperator {
  private AnalyzeOperator() {}

  static Operator create(GraphPlan.Analyze plan, Set<Variable> needed, OperatorCompiler compiler) {
    List<Expression> arguments = List.of(plan.graph(), plan.options());
    Operator input = compiler.compile(plan.input(), needed, arguments);
    Projection projection = Projection.compile(arguments, input.layout(), compiler);
    BatchLayout carried = input.layout().retain(needed);
    int[] positions = input.layout().positions(carried);
    OperatorProfile profile = compiler.profile();
    return Operator.of(
        carried.append(List.of(plan.result())),
        scope -> {
          MemoryBudget memory = scope.memory(profile);
          List<Batch> results = new ArrayList<>();
          for (Batch batch : input.open(scope).collect(scope, memory, plan.algorithm().name())) {
            int mark = scope.worker().scratch().mark();
            Vector[] values = projection.evaluate(batch, scope.worker());
            for (int row = 0; row < batch.size(); row++) {
              Vector scores;
              try (MemoryBudget working = memory.child()) {
                scores =
                    plan.algorithm()
                        .run(
                            scope.query().snapshot(),
                            values[0].get(row),
                            values[1].get(row),
                            working,
                            new QueryGraphWorker(scope.worker()));
              }
              results.add(
                  batch
                      .project(positions)
                      .take(
                          Gather.repeat(row, scores.size(), Scratch.HEAP),
                          scores.size(),
                          Scratch.HEAP)
                      .append(scores));
              memory.reserve(results.getLast().footprint(), plan.algorithm().name());
            }
            scope.worker().scratch().release(mark);
          }
          return Pipeline.from(results, scope);
        });
  }
}
