package dev.quiver.core.memory;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A limit on bytes held, which also counts against its parent's. Safe for many threads. */
public final class MemoryBudget implements AutoCloseable {
  /** The part of the heap that queries may hold; the rest is for the collector. */
  public static final long HEAP_LIMIT = (long) (0.7 * (double) Runtime.getRuntime().maxMemory());

  /** Keeps a part of the outermost budget for longer than a query runs. */
  public interface Reclaimer {
    Reclaimer NONE = new Reclaimer() {};

    default long keptBytes() {
      return 0;
    }

    /** The part of the kept bytes that cannot be given up. */
    default long fixedBytes() {
      return 0;
    }

    /** Releases something that is not in use, or gives false if there is nothing. */
    default boolean giveUpSome() {
      return false;
    }
  }

  private final @Nullable MemoryBudget parent;
  private final Reclaimer keeper;
  private final long outermostLimit;
  private final long limit;
  private final boolean tally;
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong peak = new AtomicLong();

  public MemoryBudget(long limit) {
    this(limit, Reclaimer.NONE);
  }

  public MemoryBudget(long limit, Reclaimer keeper) {
    parent = null;
    this.keeper = keeper;
    outermostLimit = limit;
    this.limit = limit;
    tally = false;
  }

  private MemoryBudget(MemoryBudget parent, long limit, boolean tally) {
    this.parent = parent;
    keeper = parent.keeper;
    outermostLimit = parent.outermostLimit;
    this.limit = Math.min(parent.limit, limit);
    this.tally = tally;
  }

  /** A part of this budget with a limit of its own. */
  public MemoryBudget child(long childLimit) {
    return new MemoryBudget(this, childLimit, tally);
  }

  /** A part of this budget that is counted, and can be given back, on its own. */
  public MemoryBudget child() {
    return child(limit);
  }

  /**
   * A part for bytes that the keeper has charged to the outermost budget already, so that they
   * count only against the others. It must be closed before this budget is.
   */
  public MemoryBudget tally() {
    return new MemoryBudget(this, limit, true);
  }

  /** Takes the bytes if they fit. An operator that can spill does so when this fails. */
  public boolean tryReserve(long bytes) {
    return take(bytes, tally, false) == null;
  }

  /** Takes the bytes, or fails with {@link ErrorCode#RESOURCE_LIMIT}. */
  public void reserve(long bytes, String purpose) {
    if (take(bytes, tally, false) instanceof MemoryBudget full) {
      throw full.exceeded(purpose);
    }
  }

  /** Takes the bytes even past the limit, for what is small or must not fail. */
  public void force(long bytes) {
    MemoryBudget _ = take(bytes, tally, true);
  }

  /** Gives the budget that has no room, if there is one. */
  private @Nullable MemoryBudget take(long bytes, boolean tallied, boolean forced) {
    if (parent == null) {
      return tallied || takeOutermost(bytes, forced) ? null : this;
    }
    long total = used.addAndGet(bytes);
    // A limit that is only inherited is left to the parent, which may be able to make room.
    boolean binds = !forced && limit < parent.limit;
    MemoryBudget full = binds && total > limit ? this : parent.take(bytes, tallied, forced);
    if (full == null) {
      peak.accumulateAndGet(total, Math::max);
    } else {
      used.addAndGet(-bytes);
    }
    return full;
  }

  /** Bytes that do not fit are never counted, or other threads would be refused meanwhile. */
  private boolean takeOutermost(long bytes, boolean forced) {
    while (true) {
      long held = used.get();
      boolean fits = bytes <= limit - held;
      if (!fits && bytes <= limit && keeper.giveUpSome()) {
        continue;
      }
      if (!fits && !forced) {
        return false;
      }
      if (used.compareAndSet(held, held + bytes)) {
        peak.accumulateAndGet(held + bytes, Math::max);
        return true;
      }
    }
  }

  /** The error for something that this budget has no room for. */
  public AqlException exceeded(String purpose) {
    long kept = parent == null ? keeper.keptBytes() : 0;
    return new AqlException(
        ErrorCode.RESOURCE_LIMIT,
        purpose
            + " needs more memory than the limit of "
            + limit
            + " bytes allows"
            + (kept > limit / 4 ? "; the database's documents and indexes take " + kept : ""));
  }

  public void release(long bytes) {
    used.addAndGet(-bytes);
    releaseAbove(bytes);
  }

  private void releaseAbove(long bytes) {
    for (MemoryBudget above = parent; above != null; above = above.parent) {
      if (above.parent != null || !tally) {
        above.used.addAndGet(-bytes);
      }
    }
  }

  /**
   * The limit to plan with: what the keeper leaves of it. Where the keeper could give up more, that
   * is at least a quarter of what it does not need.
   */
  public long limit() {
    long free = outermostLimit - keeper.keptBytes();
    long least = Math.max((outermostLimit - keeper.fixedBytes()) / 4, outermostLimit / 32);
    return Math.min(limit, Math.max(free, least));
  }

  public long used() {
    return used.get();
  }

  public long peak() {
    return peak.get();
  }

  /** Gives back all that is still held. The budget can be used again. */
  @Override
  public void close() {
    releaseAbove(used.getAndSet(0));
  }
}
