package dev.quiver.graph.adjacency;

import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowChanges;
import dev.quiver.store.RowGroup;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The rows that a collection had when adjacency was built.
 *
 * @param collection the collection's id, or -1 if there was none
 */
record AdjacencyBaseline(long collection, int groupShift, List<RowGroup> groups) {
  static AdjacencyBaseline of(@Nullable CollectionSnapshot collection) {
    return collection == null
        ? new AdjacencyBaseline(-1, 0, List.of())
        : new AdjacencyBaseline(
            collection.id(), collection.groupShift(), List.copyOf(collection.rowGroups()));
  }

  int rowLimit() {
    return groups.isEmpty() ? 0 : groups.getLast().endRow();
  }

  /** Whether each of these rows still holds the same document, live or not. */
  boolean isExtendedBy(@Nullable CollectionSnapshot now) {
    if (groups.isEmpty()) {
      return true;
    }
    if (now == null || now.id() != collection || now.rowGroups().size() < groups.size()) {
      return false;
    }
    for (int index = 0; index < groups.size(); index++) {
      RowGroup group = now.rowGroups().get(index);
      if (group.identity() != groups.get(index).identity()
          || group.size() < groups.get(index).size()) {
        return false;
      }
    }
    return true;
  }

  boolean wasLive(int row) {
    if (row >= rowLimit()) {
      return false;
    }
    RowGroup group = groups.get(row >>> groupShift);
    RoaringBitmap deleted = group.deleted();
    return row < group.endRow() && (deleted == null || !deleted.contains(row - group.firstRow()));
  }

  /** Compares with a collection that extends this baseline. */
  RowChanges changes(@Nullable CollectionSnapshot now) {
    return RowChanges.between(groups, now == null ? List.of() : now.rowGroups());
  }
}
