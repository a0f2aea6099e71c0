package dev.quiver.exec.runtime;

import java.util.concurrent.atomic.AtomicLongArray;

/** The counters of one query. Safe for many threads. */
public final class QueryStatistics {
  /** What is counted, as in ArangoDB's statistics. */
  public enum Counter {
    SCANNED_FULL,
    SCANNED_INDEX,
    FILTERED,
    WRITES_EXECUTED,
    WRITES_IGNORED,
    FULL_COUNT,
    SPILLED_BYTES
  }

  private final AtomicLongArray counts = new AtomicLongArray(Counter.values().length);

  public void add(Counter counter, long amount) {
    counts.addAndGet(counter.ordinal(), amount);
  }

  public long get(Counter counter) {
    return counts.get(counter.ordinal());
  }

  void clear() {
    for (int index = 0; index < counts.length(); index++) {
      counts.set(index, 0);
    }
  }
}
