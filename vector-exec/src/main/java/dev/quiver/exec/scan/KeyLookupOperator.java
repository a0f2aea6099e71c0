package dev.quiver.exec.scan;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.Set;

/** Joins each row with the document that the primary index has for its key or id. */
public final class KeyLookupOperator {
  private KeyLookupOperator() {}

  public static Operator create(
      PhysicalPlan.KeyLookup lookup, Set<Variable> needed, OperatorCompiler compiler) {
    Operator input = compiler.compile(lookup.input(), needed, List.of(lookup.value()));
    Projection value = Projection.compile(List.of(lookup.value()), input.layout(), compiler);
    CollectionSnapshot collection = compiler.query().snapshot().collection(lookup.collection());
    BatchLayout kept = input.layout().retain(needed);
    int[] positions = input.layout().positions(kept);
    return input.then(
        kept.append(List.of(lookup.document())),
        (worker, next) ->
            batch -> {
              Scratch scratch = worker.scratch();
              Vector keys = Vectors.read(value.evaluate(batch, worker)[0], scratch);
              int[] documents =
                  lookup.byId()
                      ? collection.rowsOfIds(keys, scratch)
                      : collection.rowsOfKeys(keys, scratch);
              int[] rows = scratch.ints(batch.size());
              int count = 0;
              for (int row = 0; row < batch.size(); row++) {
                rows[count] = row;
                count += documents[row] >= 0 ? 1 : 0;
              }
              worker.query().statistics().add(QueryStatistics.Counter.SCANNED_INDEX, count);
              Batch joined =
                  batch
                      .project(positions)
                      .append(
                          new ReferenceVector(
                              collection.documents(), documents, false, batch.size()));
              return count == 0
                  || next.accept(
                      count == batch.size() ? joined : joined.take(rows, count, scratch));
            });
  }
}
