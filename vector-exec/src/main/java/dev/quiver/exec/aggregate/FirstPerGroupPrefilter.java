package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a COLLECT takes only the first row of each group after a SORT, drops the rows that cannot
 * be first before they are sorted.
 */
public record FirstPerGroupPrefilter(List<Expression> keys, PhysicalPlan.SortKey order) {
  /** The prefilter for the input of the sort under the aggregate, if it can have one. */
  public static @Nullable FirstPerGroupPrefilter of(PhysicalPlan.Aggregate aggregate) {
    if (!(aggregate.input() instanceof PhysicalPlan.Sort sort)
        || sort.limit() < Long.MAX_VALUE
        || sort.keys().isEmpty()
        || aggregate.keys().isEmpty()) {
      return null;
    }
    List<Expression> keys = aggregate.keys().stream().map(Assignment::value).toList();
    return keys.stream().allMatch(Expression::isQuiet)
            && sort.keys().stream().allMatch(key -> key.value().isQuiet())
            && aggregate.calls().stream()
                .allMatch(
                    call -> call.function() == AggregateFunction.FIRST && call.argument().isQuiet())
        ? new FirstPerGroupPrefilter(keys, sort.keys().getFirst())
        : null;
  }

  /** Filters rows that have the variables of the keys and of the order. */
  public Operator after(Operator input, OperatorCompiler compiler) {
    Projection projection =
        Projection.compileUnread(
            Stream.concat(keys.stream(), Stream.of(order.value())).toList(),
            input.layout(),
            compiler);
    OperatorProfile profile = compiler.profile();
    return Operator.of(
        input.layout(),
        scope ->
            input
                .open(scope)
                .then(
                    (worker, next) -> {
                      GroupedTopNFilter topNFilter =
                          new GroupedTopNFilter(
                              keys.size(),
                              new AggregateCall.Ranking(List.of(), order.descending(), 1),
                              new MemoryReservation(scope.memory(profile), scope.query().memory()));
                      return batch -> {
                        Vector[] columns = projection.evaluate(batch, worker);
                        Batch contenders =
                            topNFilter.contenders(
                                batch, columns, columns[keys.size()], worker.scratch());
                        return contenders.size() == 0 || next.accept(contenders);
                      };
                    }));
  }
}
