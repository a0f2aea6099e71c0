package dev.quiver.exec.expression;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.Worker;

/** Evaluates the keys by which an operator sorts or joins. */
public final class KeyProjection {
  private KeyProjection() {}

  /** The keys of a batch, with references read. */
  public static Vector[] read(Projection keys, Batch batch, Worker worker) {
    Vector[] values = keys.evaluate(batch, worker).clone();
    for (int index = 0; index < values.length; index++) {
      values[index] = Vectors.read(values[index], worker.scratch());
    }
    return values;
  }

  /** An operator whose batches have the payload's columns and then, beyond its layout, the keys. */
  public static Operator append(Operator input, BatchLayout payload, Projection keys) {
    int[] positions = input.layout().positions(payload);
    return input.then(
        payload,
        (worker, next) ->
            batch -> next.accept(batch.project(positions).append(read(keys, batch, worker))));
  }
}
