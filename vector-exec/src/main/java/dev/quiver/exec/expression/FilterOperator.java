package dev.quiver.exec.expression;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;

/** Runs {@link PhysicalPlan.Filter}. */
public final class FilterOperator {
  private FilterOperator() {}

  public static Operator create(
      PhysicalPlan.Filter filter, Set<Variable> needed, OperatorCompiler compiler) {
    List<Expression> conjuncts = List.of(filter.condition());
    Operator input = compiler.compile(filter.input(), needed, conjuncts);
    Condition condition = Condition.compile(conjuncts, input.layout(), compiler);
    BatchLayout layout =
        input.layout().retain(ComputeOperator.withPartition(needed, filter, compiler));
    int[] kept = input.layout().positions(layout);
    return input.then(
        layout,
        (worker, next) ->
            batch -> {
              int[] rows = worker.scratch().ints(batch.size());
              int count = condition.select(batch, rows, worker);
              if (count == batch.size()) {
                return next.accept(batch.project(kept));
              }
              worker
                  .query()
                  .statistics()
                  .add(QueryStatistics.Counter.FILTERED, batch.size() - count);
              return count == 0
                  || next.accept(batch.project(kept).take(rows, count, worker.scratch()));
            });
  }
}
