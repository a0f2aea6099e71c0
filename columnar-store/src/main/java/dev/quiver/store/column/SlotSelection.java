package dev.quiver.store.column;

import dev.quiver.core.vector.ReferenceVector;

/**
 * The places in a part's buffers that a read wants: a run from {@code first}, or else each of the
 * list plus {@code first}, which spares subtracting the group's first row from every row id.
 */
record SlotSelection(boolean isRun, int[] list, int first, int count) {
  static SlotSelection of(ReferenceVector rows, int firstRow) {
    return new SlotSelection(
        rows.consecutive(),
        rows.rows(),
        rows.consecutive() ? rows.rows()[0] - firstRow : -firstRow,
        rows.size());
  }

  int get(int index) {
    return first + (isRun ? index : list[index]);
  }

  /** The slot after each of these. */
  SlotSelection following() {
    return new SlotSelection(isRun, list, first + 1, count);
  }
}
