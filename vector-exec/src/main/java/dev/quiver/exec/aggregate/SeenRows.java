package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.aggregate.key.GroupTable;

/** A set of rows, in memory. */
final class SeenRows {
  private final GroupTable table;
  private final MemoryReservation reservation;

  SeenRows(int width, MemoryReservation reservation) {
    table = new GroupTable(width);
    this.reservation = reservation;
  }

  int size() {
    return table.size();
  }

  /** Adds the rows, and gives those that are new. */
  Batch unseen(Batch rows, Scratch scratch) {
    int known = table.size();
    int[] ids = table.assign(rows.columns(), rows.size(), scratch);
    int added = table.size() - known;
    if (added == 0 || added == rows.size()) {
      return new Batch(rows.columns(), added);
    }
    return rows.take(GroupTable.firstRows(ids, rows.size(), known, scratch), added, scratch);
  }

  Batch rows(int from, int count, Scratch scratch) {
    return table.keys(from, count, scratch);
  }

  /** Charges the set to the budget, if there is room for it. */
  boolean fits() {
    return reservation.tryResize(table.footprint());
  }

  void release() {
    reservation.resize(0);
  }
}
