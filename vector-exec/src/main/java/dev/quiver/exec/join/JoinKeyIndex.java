package dev.quiver.exec.join;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.IntegerSet;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;

/** Numbers the distinct keys of a set of rows densely, and finds the number for other keys. */
public sealed interface JoinKeyIndex permits IntegerIndex, HashIndex, TemporalIndex {
  /**
   * Indexes lasting columns of {@code size} rows, and writes each row's number into {@code ids}.
   */
  static JoinKeyIndex build(Vector[] keys, int size, int[] ids, Worker worker) {
    if (Arrays.stream(keys).anyMatch(TemporalVector.class::isInstance)) {
      return new TemporalIndex(keys, size, ids, worker);
    }
    IntegerSet set = keys.length == 1 ? IntegerSet.of(keys[0]) : null;
    return set == null
        ? new HashIndex(keys, size, ids, worker)
        : new IntegerIndex(set, keys[0], ids, worker);
  }

  int idCount();

  /** Whether keys with one number are always equal. If not, the caller compares them. */
  boolean isExact();

  /** Writes the positions whose keys have a number, and those numbers; gives how many there are. */
  int find(Vector[] keys, int size, int[] rows, int[] ids, Scratch scratch);
}
