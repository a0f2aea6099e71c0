package dev.quiver.exec.write;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.function.IntFunction;

/** Does an INSERT, UPDATE, REPLACE or REMOVE. */
record KeyedWriter(
    WritePlan.Modify plan, DocumentModifier modifier, boolean readsOld, Projection operands)
    implements RowWriter {
  @Override
  public IntFunction<WriteResult> prepare(Batch batch, Worker worker) {
    Vector[] values = operands.evaluate(batch, worker);
    Vector first = values[0];
    WriteOptions options = plan.destination().options();
    boolean replace = plan.kind() == WritePlan.Kind.REPLACE;
    if (plan.kind() == WritePlan.Kind.INSERT) {
      return row -> modifier.insert(first.get(row), options);
    }
    if (plan.kind() == WritePlan.Kind.REMOVE) {
      return row -> modifier.remove(selector(first, row), readsOld, options);
    }
    return values.length > 1
        ? row -> modifier.change(selector(first, row), values[1].get(row), replace, options)
        : row -> {
          Value document = first.get(row);
          return modifier.change(document, document, replace, options);
        };
  }

  /** Of a stored document only the key is read, unless its revision counts. */
  private Value selector(Vector selectors, int row) {
    return selectors instanceof ReferenceVector stored
            && plan.destination().options().ignoreRevs()
            && stored.attribute(Names.KEY).get(row) instanceof StringValue key
        ? key
        : selectors.get(row);
  }
}
