package dev.quiver.exec.join;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.runtime.Worker;

/** Numbers keys that include dates or timestamps, with their ticks in place of their text. */
final class TemporalIndex implements JoinKeyIndex {
  private final Vector[] indexed;
  private final JoinKeyIndex integers;

  TemporalIndex(Vector[] keys, int size, int[] ids, Worker worker) {
    indexed = keys;
    integers = JoinKeyIndex.build(withTicks(keys, worker.scratch()), size, ids, worker);
  }

  private Vector[] withTicks(Vector[] keys, Scratch scratch) {
    Vector[] converted = keys.clone();
    for (int column = 0; column < keys.length; column++) {
      if (indexed[column] instanceof TemporalVector times) {
        converted[column] = TemporalVector.ticksOf(keys[column], times.format(), scratch);
      }
    }
    return converted;
  }

  @Override
  public int idCount() {
    return integers.idCount();
  }

  @Override
  public boolean isExact() {
    return integers.isExact();
  }

  @Override
  public int find(Vector[] keys, int size, int[] rows, int[] ids, Scratch scratch) {
    return integers.find(withTicks(keys, scratch), size, rows, ids, scratch);
  }
}
