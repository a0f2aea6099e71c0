package dev.quiver.exec.runtime;

import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.TableScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The scans of one query that may have guessed their columns' types.
 *
 * <p>A CSV column's type depends on all its cells, so being sure at the start means reading the
 * file twice. Instead a scan guesses from the first rows, and the guess is confirmed before the
 * query shows anything. After a grouping that costs nothing, as the scan has seen every cell. If
 * the guess was wrong, the query runs again.
 */
public final class TentativeScans {
  private final List<TableScan> unconfirmed = new ArrayList<>();
  private boolean allowed;
  private boolean right = true;

  /** Lets scans guess until {@link #confirm}. The caller must be able to run the query again. */
  public synchronized void allow() {
    allowed = true;
  }

  /** Starts a scan with the accuracy that the query needs by now. */
  public TableScan start(Function<ScanRequest.Accuracy, TableScan> starter) {
    synchronized (this) {
      if (allowed) {
        unconfirmed.add(starter.apply(ScanRequest.Accuracy.TENTATIVE));
        return unconfirmed.getLast();
      }
    }
    return starter.apply(ScanRequest.Accuracy.EXACT);
  }

  /** Whether all guesses were right. Later scans do not guess. */
  public synchronized boolean confirm() {
    allowed = false;
    while (!unconfirmed.isEmpty()) {
      // If a scan fails here, the other threads must not take its guess for confirmed.
      boolean rightSoFar = right;
      right = false;
      right = unconfirmed.removeLast().confirm() && rightSoFar;
    }
    return right;
  }

  /** Forgets a wrong guess, for the run that follows it. */
  synchronized void reset() {
    right = true;
  }
}
