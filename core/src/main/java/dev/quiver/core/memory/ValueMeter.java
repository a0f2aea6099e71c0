package dev.quiver.core.memory;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Charges one value to a budget while it is being built, so that a huge one is refused before it
 * has taken the heap. A few bytes in a vector can stand for much: a row id for a document, or one
 * range for the same array in every row. Small values cost only an addition. For one thread.
 */
public final class ValueMeter implements AutoCloseable {
  /** So much of a value is not charged, as the batches in flight are not. */
  private static final long FREE_BYTES = 4 << 20;

  private static final long STEP_BYTES = 1 << 20;

  /** A value is charged twice: what is made from it, or the collector's copy, needs room too. */
  private static final int COPIES = 2;

  /** A smaller array cannot endanger the heap by itself. */
  private static final long LARGE_ARRAY_BYTES = Runtime.getRuntime().maxMemory() / 32;

  private static final ThreadLocal<@Nullable Account> OF_THREAD = new ThreadLocal<>();

  /**
   * Who pays for values.
   *
   * @param check runs as a large value grows, and throws if the work should stop
   */
  public record Account(MemoryBudget budget, Runnable check) {}

  private @Nullable Account account;
  private long bytes;
  private long covered = FREE_BYTES;
  private long charged;

  public ValueMeter(Account account) {
    this.account = account;
  }

  /** Charges the query that this thread works for, if there is one. */
  public ValueMeter() {}

  /** Does a query's work, so that code which knows no query charges its values to the account. */
  public static void runFor(Account account, Runnable work) {
    Account outer = OF_THREAD.get();
    OF_THREAD.set(account);
    try {
      work.run();
    } finally {
      OF_THREAD.set(outer);
    }
  }

  /**
   * Fails with error 32 unless the heap has room for an array beside what this thread's query
   * holds. Operators charge their arrays only once they are made, which is too late for a huge one.
   * A lower limit is left to them, since they may be able to spill.
   */
  public static void checkHeap(long bytes) {
    if (bytes > LARGE_ARRAY_BYTES
        && OF_THREAD.get() instanceof Account payer
        && payer.budget().used() + bytes > MemoryBudget.HEAP_LIMIT) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "an intermediate result needs "
              + (bytes >> 20)
              + " MB more, which would pass the limit of "
              + MemoryBudget.HEAP_LIMIT
              + " bytes of heap");
    }
  }

  /** Counts bytes, and fails with error 32 if the budget has no room for them. */
  public void add(long more) {
    reach(bytes + more);
  }

  /** As {@link #add}, given the bytes so far. */
  public void reach(long total) {
    bytes = total;
    if (total > covered) {
      charge();
    }
  }

  private void charge() {
    Account payer = account == null ? OF_THREAD.get() : account;
    if (payer == null) {
      covered = Long.MAX_VALUE;
      return;
    }
    account = payer;
    payer.check().run();
    long due = COPIES * (bytes + STEP_BYTES - covered);
    payer.budget().reserve(due, "a single value of over " + (bytes >> 20) + " MB");
    charged += due;
    covered = bytes + STEP_BYTES;
  }

  /** Gives the charge back. Whoever keeps the value charges it from here on. */
  @Override
  public void close() {
    if (account != null && charged > 0) {
      account.budget().release(charged);
      charged = 0;
    }
  }
}
