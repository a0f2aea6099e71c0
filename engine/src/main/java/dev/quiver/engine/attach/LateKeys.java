package dev.quiver.engine.attach;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.encoding.Names;
import java.util.List;
import java.util.function.Supplier;

/**
 * Watches for a {@code _key} in text whose first row has none. Only reading tells, so a scan
 * guesses that there is none, as it guesses a CSV column's type. Once one is found, scans read the
 * imported copy, which has checked the keys and made the missing ones.
 */
final class LateKeys {
  private final TableSource table;
  private final Supplier<CollectionSnapshot> imported;
  private final int threads;
  private volatile boolean found;
  private volatile boolean searched;
  private boolean allRowsKept;

  LateKeys(TableSource table, Supplier<CollectionSnapshot> imported, int threads) {
    this.table = table;
    this.imported = imported;
    this.threads = threads;
  }

  boolean found() {
    return found;
  }

  CollectionSnapshot copy() {
    return imported.get();
  }

  /** Whether any of these values of {@code _key} is there, which is remembered. */
  boolean notice(Vector keys) {
    int count = keys instanceof ConstantVector ? Math.min(1, keys.size()) : keys.size();
    for (int row = 0; row < count; row++) {
      if (!keys.get(row).isNull()) {
        found = true;
        return true;
      }
    }
    return false;
  }

  /** Reads all rows to be sure, for a scan that may not guess. */
  void search() {
    if (!found && !searched && !table.isColumnar()) {
      FullScan.read(table, List.of(Names.KEY), threads, batch -> notice(batch.getFirst()));
      searched = true;
    }
  }

  /** For a query that has shown rows and cannot start again: fails unless an import keeps all. */
  synchronized void requireAllRows() {
    if (!allRowsKept && copy().count() != FullScan.count(table, threads)) {
      throw new AqlException(
          ErrorCode.UNIQUE_CONSTRAINT_VIOLATED,
          "the files of '"
              + copy().name()
              + "' repeat a _key, after rows without one that the query has already returned;"
              + " import them first");
    }
    allRowsKept = true;
  }
}
