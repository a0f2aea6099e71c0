package dev.quiver.exec.kernel;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Rows brought together by group with a stable counting sort.
 *
 * @param starts where each group's rows begin, and at the last position, where they all end
 * @param order the row at each position; absent if the rows were in that order already
 */
public record CountingSort(int[] starts, int @Nullable [] order) {
  /** The order lies in scratch memory; the starts last. */
  public static CountingSort of(int[] ids, int size, int groupCount, Scratch scratch) {
    int[] starts = new int[groupCount + 1];
    if (ascend(ids, size)) {
      for (int row = 0; row < size; row++) {
        starts[ids[row] + 1] = row + 1;
      }
      for (int group = 1; group <= groupCount; group++) {
        starts[group] = Math.max(starts[group], starts[group - 1]);
      }
      return new CountingSort(starts, null);
    }
    for (int row = 0; row < size; row++) {
      starts[ids[row] + 1]++;
    }
    for (int group = 1; group <= groupCount; group++) {
      starts[group] += starts[group - 1];
    }
    int[] next = scratch.ints(groupCount);
    System.arraycopy(starts, 0, next, 0, groupCount);
    int[] order = scratch.ints(size);
    for (int row = 0; row < size; row++) {
      order[next[ids[row]]++] = row;
    }
    return new CountingSort(starts, order);
  }

  private static boolean ascend(int[] ids, int size) {
    for (int row = 1; row < size; row++) {
      if (ids[row] < ids[row - 1]) {
        return false;
      }
    }
    return true;
  }

  /** The vector's rows in their new order. */
  public Vector apply(Vector vector, Scratch scratch) {
    return order == null ? vector : vector.take(order, vector.size(), scratch);
  }
}
