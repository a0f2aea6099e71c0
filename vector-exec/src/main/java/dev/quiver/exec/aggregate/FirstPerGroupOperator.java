package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Runs {@link PhysicalPlan.FirstPerGroup} with a {@link GroupedTopNFilter} for each thread. */
public final class FirstPerGroupOperator {
  private FirstPerGroupOperator() {}

  public static Operator create(
      PhysicalPlan.FirstPerGroup plan, Set<Variable> needed, OperatorCompiler compiler) {
    int keyCount = plan.keys().size();
    List<Expression> read =
        Stream.concat(plan.keys().stream(), Stream.of(plan.order().value())).toList();
    Operator input = compiler.compile(plan.input(), needed, read);
    Projection projection = Projection.compileUnread(read, input.layout(), compiler);
    OperatorProfile profile = compiler.profile();
    AggregateCall.Ranking first =
        new AggregateCall.Ranking(List.of(), plan.order().descending(), 1);
    return Operator.of(
        input.layout(),
        scope ->
            input
                .open(scope)
                .then(
                    (worker, next) -> {
                      GroupedTopNFilter filter =
                          new GroupedTopNFilter(
                              keyCount,
                              first,
                              new MemoryReservation(scope.memory(profile), scope.query().memory()));
                      return batch -> {
                        Vector[] columns = projection.evaluate(batch, worker);
                        Batch kept =
                            filter.contenders(batch, columns, columns[keyCount], worker.scratch());
                        return kept.size() == 0 || next.accept(kept);
                      };
                    }));
  }
}
