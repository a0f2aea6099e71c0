package dev.quiver.store.index;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;

/** What bounds the building of one segment: its caller's patience and the database's memory. */
public record BuildBudget(Runnable cancellation, MemoryBudget memory) {
  static final String PURPOSE = "building an index";

  public void checkCancelled() {
    cancellation.run();
  }

  /** Holds more bytes until the segment is built, or fails with error 32. */
  public void reserve(long bytes) {
    memory.reserve(bytes, PURPOSE);
  }

  /** The values of a field that stay in memory until the segment is built. */
  public Vector read(IndexedField field, Column documents, int firstRow, int size) {
    Vector values = field.read(documents, firstRow, size);
    reserve(Vectors.footprint(values));
    return values;
  }
}
