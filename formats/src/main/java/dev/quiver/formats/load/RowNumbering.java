package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.table.TableScan;
import java.util.Arrays;

/**
 * The number of each split's first row. Where only reading a split tells its size, as in text, a
 * thread waits here for the threads that are parsing the splits before its own.
 */
final class RowNumbering {
  private static final long WAIT_MILLISECONDS = 5;

  /** Each split's rows; -1 while they are unknown. */
  private final long[] counts;

  private final long[] firsts;

  /** The last split whose first row is known. */
  private int settled;

  RowNumbering(TableScan scan) {
    counts = new long[scan.splitCount()];
    Arrays.setAll(counts, scan::rowCount);
    firsts = new long[counts.length + 1];
  }

  /** Only the first count for a split is kept. */
  synchronized void publish(int split, long rows) {
    if (counts[split] < 0) {
      counts[split] = rows;
      notifyAll();
    }
  }

  synchronized long firstRow(int split, Runnable checkCancelled) {
    while (settled < split) {
      if (counts[settled] >= 0) {
        firsts[settled + 1] = firsts[settled] + counts[settled];
        settled++;
        continue;
      }
      checkCancelled.run();
      try {
        wait(WAIT_MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new AqlException(ErrorCode.QUERY_KILLED, "the query was interrupted", null, e);
      }
    }
    return firsts[split];
  }
}
