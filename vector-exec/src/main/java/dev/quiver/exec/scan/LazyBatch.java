package dev.quiver.exec.scan;

import dev.quiver.core.table.Split;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a split's batch that have passed all tests so far. Columns are read on first need.
 */
final class LazyBatch {
  private final Split split;
  private final Scratch scratch;
  private final @Nullable Vector[] vectors;

  /** For each column that was read, where the remaining rows lie in its vector; null for all. */
  private final int[] @Nullable [] places;

  /** The remaining rows' positions in the split's batch; null for all. */
  private int @Nullable [] rows;

  private int size;

  LazyBatch(Split split, int width, int size, Scratch scratch) {
    this.split = split;
    this.size = size;
    this.scratch = scratch;
    vectors = new Vector[width];
    places = new int[width][];
  }

  int size() {
    return size;
  }

  /** Drops all rows but those at these ascending positions, and gives this batch. */
  LazyBatch retain(int[] kept, int count, Scratch memory) {
    for (int column = 0; column < vectors.length; column++) {
      if (vectors[column] != null) {
        places[column] = narrow(places[column], kept, count, memory);
      }
    }
    rows = narrow(rows, kept, count, memory);
    size = count;
    return this;
  }

  private static int[] narrow(int @Nullable [] positions, int[] kept, int count, Scratch memory) {
    return positions == null ? kept : Gather.ints(positions, kept, count, memory);
  }

  /** These columns of the remaining rows. Nothing is read if there are none. */
  Batch read(int[] columns) {
    Vector[] read = new Vector[columns.length];
    for (int index = 0; index < read.length; index++) {
      read[index] = size == 0 ? Constant.NULL.repeat(0) : read(columns[index]);
    }
    return new Batch(read, size);
  }

  private Vector read(int column) {
    Vector vector = vectors[column];
    int[] place = places[column];
    if (vector == null) {
      vector = split.column(column, rows, size, scratch);
    } else if (place != null) {
      vector = vector.take(place, size, scratch);
    }
    vectors[column] = vector;
    places[column] = null;
    return vector;
  }
}
