package dev.quiver.exec.write;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Evaluates a {@link WritePlan.UpsertExpression}. */
final class UpsertExpressionEvaluator {
  private final Projection operands;
  private final @Nullable Operator subquery;
  private final boolean readsSubject;
  private final int[] columns;

  UpsertExpressionEvaluator(
      WritePlan.UpsertExpression formula, BatchLayout input, OperatorCompiler compiler) {
    Set<Variable> read = new HashSet<>();
    read.addAll(Expression.variablesOf(formula.operands()));
    BatchLayout row = input.retain(read);
    columns = input.positions(row);
    operands =
        Projection.compile(formula.operands(), row.append(List.of(formula.subject())), compiler);
    subquery = formula.subquery() == null ? null : compiler.compileBody(formula.subquery());
    readsSubject = read.contains(formula.subject());
  }

  /**
   * Gives the value for a row and a subject. What needs no subject is evaluated now, for all rows
   * at once.
   */
  Prepared prepare(Batch batch, Worker worker) {
    if (readsSubject) {
      return (row, subject) -> values(batch, row, new Value[] {subject}, 1, worker).getFirst();
    }
    Vector values =
        evaluate(batch.project(columns).append(Constant.NULL.repeat(batch.size())), worker);
    return (row, _) -> values.get(row);
  }

  /** A formula over one batch. */
  interface Prepared {
    Value get(int row, Value subject);
  }

  /** The values for one row and each of several subjects. */
  List<Value> values(Batch batch, int row, Value[] subjects, int count, Worker worker) {
    Scratch scratch = worker.scratch();
    int mark = scratch.mark();
    Batch rows = batch.project(columns).take(Gather.repeat(row, count, scratch), count, scratch);
    List<Value> values =
        Vectors.toList(evaluate(rows.append(new BoxedVector(subjects, count)), worker));
    scratch.release(mark);
    return values;
  }

  private Vector evaluate(Batch rows, Worker worker) {
    Vector[] values = operands.evaluate(rows, worker);
    if (subquery == null) {
      return values[0];
    }
    try (ExecutionScope scope = new ExecutionScope(worker, new Batch(values, rows.size()))) {
      return Batches.concatenate(
              subquery.open(scope).collect(scope, scope.memory(OperatorProfile.NONE), "a subquery"),
              1,
              worker)
          .column(0);
    }
  }
}
