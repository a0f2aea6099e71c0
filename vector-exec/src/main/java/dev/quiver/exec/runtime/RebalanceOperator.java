package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;

/** Holds its input and hands it out again in morsels small enough to keep all threads busy. */
public final class RebalanceOperator {
  private RebalanceOperator() {}

  public static Operator create(
      PhysicalPlan.Rebalance rebalance, Set<Variable> needed, OperatorCompiler compiler) {
    Operator input = compiler.compile(rebalance.input(), needed);
    OperatorProfile profile = compiler.profile();
    return Operator.of(
        input.layout(),
        scope -> {
          List<Batch> rows = input.open(scope).collect(scope, scope.memory(profile), "a loop");
          Batch all = Batches.concatenate(rows, input.layout().size(), scope.worker());
          return Pipeline.from(
              MorselSource.of(
                  List.of(all), scope.query().settings().balancedMorselSize(all.size())),
              scope);
        });
  }
}
