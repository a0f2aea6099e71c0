package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.LockRequest;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lets writers share a collection, or one have it alone. A hold belongs to no thread. */
final class WriterLocks {
  private static final int ALL = 1 << 30;
  private static final long POLL_NANOSECONDS = 200_000_000;

  private final Map<String, Semaphore> locks = new ConcurrentHashMap<>();

  /** Waits for the collection, and gives what lets go of it. */
  Runnable take(String collection, LockRequest access, Runnable checkOpen) {
    Semaphore lock = locks.computeIfAbsent(collection, _ -> new Semaphore(ALL, true));
    int permits = access.exclusive().contains(collection) ? ALL : 1;
    try {
      for (long left = TimeUnit.NANOSECONDS.convert(access.patience());
          left >= 0;
          left -= POLL_NANOSECONDS) {
        if (lock.tryAcquire(permits, Math.min(left, POLL_NANOSECONDS), TimeUnit.NANOSECONDS)) {
          return () -> lock.release(permits);
        }
        checkOpen.run();
        if (access.cancelled().getAsBoolean()) {
          throw new AqlException(
              ErrorCode.QUERY_KILLED, "stopped while waiting to write to '" + collection + "'");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AqlException(
          ErrorCode.QUERY_KILLED,
          "interrupted while waiting to write to '" + collection + "'",
          null,
          e);
    }
    throw new AqlException(
        ErrorCode.LOCK_TIMEOUT,
        "lock timeout: another transaction has held '"
            + collection
            + "' for "
            + access.patience().toMillis() / 1000.0
            + " seconds");
  }
}
