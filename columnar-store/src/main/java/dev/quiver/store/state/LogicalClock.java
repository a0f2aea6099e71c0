package dev.quiver.store.state;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Numbers that never repeat in a store: revisions, and the identities of collections, groups and
 * files.
 */
public final class LogicalClock {
  private final AtomicLong last = new AtomicLong(System.currentTimeMillis() << 18);

  public long next() {
    return last.incrementAndGet();
  }

  /** Moves past a stored tick, in case the clock was set back. */
  public void pass(long tick) {
    last.accumulateAndGet(tick, Math::max);
  }
}
