package dev.quiver.exec.subquery;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The subquery within which operators are being made.
 *
 * @param ordinal numbers the outer rows; absent where there is only one at a time
 * @param repeated whether the body can run more than once in a query
 */
public record SubqueryScope(BatchLayout arguments, @Nullable Variable ordinal, boolean repeated) {
  /** The scope of a query's own clauses. */
  public static final SubqueryScope TOP = new SubqueryScope(BatchLayout.EMPTY, null, false);

  /** The scope of a subquery within this one. */
  public SubqueryScope enter(PhysicalPlan.Apply apply) {
    BatchLayout inner =
        new BatchLayout(apply.arguments().stream().map(Assignment::variable).toList());
    // Bodies see no variable from outside, so all can use one id, which no planner gives out.
    Variable number = new Variable(-1, "outer row");
    return switch (apply.mode()) {
      case ONCE -> new SubqueryScope(inner, null, false);
      case ROW -> new SubqueryScope(inner, null, true);
      case BATCH -> new SubqueryScope(inner, number, true);
      case WHOLE -> new SubqueryScope(inner, number, repeated);
    };
  }

  /** The operator for {@link PhysicalPlan.Outer}. */
  public Operator outer() {
    return Operator.of(
        ordinal == null ? arguments : arguments.append(List.of(ordinal)),
        scope -> {
          Batch rows = scope.outer();
          if (ordinal != null) {
            long[] numbers = scope.worker().scratch().longs(rows.size());
            for (int row = 0; row < rows.size(); row++) {
              numbers[row] = row;
            }
            rows = rows.append(new LongVector(numbers, null, rows.size()));
          }
          // Each outer row can cause much work, so a body that runs once is cut finely.
          ExecutionSettings settings = scope.query().settings();
          return Pipeline.from(
              MorselSource.of(
                  List.of(rows),
                  repeated ? settings.morselSize() : settings.balancedMorselSize(rows.size())),
              scope);
        });
  }

  /** Gives back to grouped rows those of the subquery's arguments that are still needed. */
  public Operator recall(Operator grouped, Set<Variable> needed) {
    BatchLayout lost =
        new BatchLayout(
            arguments.variables().stream()
                .filter(
                    variable -> needed.contains(variable) && !grouped.layout().contains(variable))
                .toList());
    if (lost.size() == 0) {
      return grouped;
    }
    int[] positions = arguments.positions(lost);
    int column = ordinal == null ? -1 : grouped.layout().position(ordinal);
    return Operator.of(
        grouped.layout().append(lost.variables()),
        scope ->
            grouped
                .open(scope)
                .then(
                    (worker, next) ->
                        batch -> {
                          int[] rows =
                              column < 0
                                  ? Gather.repeat(0, batch.size(), worker.scratch())
                                  : Batches.partitions(batch.column(column), worker.scratch());
                          return next.accept(
                              batch.append(
                                  scope
                                      .outer()
                                      .project(positions)
                                      .take(rows, batch.size(), worker.scratch())
                                      .columns()));
                        }));
  }
}
