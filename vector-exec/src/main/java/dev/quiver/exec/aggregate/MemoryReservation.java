package dev.quiver.exec.aggregate;

import dev.quiver.core.memory.MemoryBudget;

/** The share of an operator's budget that one growing structure holds. For one thread. */
final class MemoryReservation {
  /** So little is always worth keeping in memory if it fits at all. */
  private static final long SMALL = 1 << 18;

  private final MemoryBudget budget;
  private final MemoryBudget query;
  private long held;

  MemoryReservation(MemoryBudget budget, MemoryBudget query) {
    this.budget = budget;
    this.query = query;
  }

  /**
   * Holds this many bytes for something that could be spilled, unless the query would then use more
   * than half its limit. The rest is for reading partitions back, and for the operators after.
   */
  boolean tryResize(long bytes) {
    long more = bytes - held;
    if (more <= 0) {
      resize(bytes);
      return true;
    }
    if ((bytes > SMALL && query.used() + more > query.limit() / 2) || !budget.tryReserve(more)) {
      return false;
    }
    held = bytes;
    return true;
  }

  /** Holds this many bytes, or fails with error 32. */
  void resize(long bytes) {
    if (bytes > held) {
      budget.reserve(bytes - held, "grouping");
    } else if (bytes < held) {
      budget.release(held - bytes);
    }
    held = bytes;
  }

  long held() {
    return held;
  }
}
