package dev.quiver.store.memory;

import dev.quiver.core.memory.MemoryBudget;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongPredicate;

/** All of a database's leases, and which of them to evict. */
final class Leases {
  /** A lease's bytes. It outlives the lease, so that they are given back after that. */
  static final class LeaseReference extends WeakReference<Lease> {
    volatile long usedAt;
    private long bytes;

    private LeaseReference(Lease lease, ReferenceQueue<Lease> queue) {
      super(lease, queue);
    }
  }

  /** A use in progress, and the times of the clock at which it may have touched a lease. */
  private final class Span implements DatabaseMemory.Use {
    private final long began = clock;
    private long pausedAt;
    private int pauses;

    boolean covers(long time) {
      return time >= began && (pauses == 0 || time <= pausedAt);
    }

    @Override
    public void pause() {
      synchronized (Leases.this) {
        pauses++;
        pausedAt = clock;
      }
    }

    @Override
    public void resume() {
      synchronized (Leases.this) {
        pauses--;
      }
    }

    @Override
    public void close() {
      synchronized (Leases.this) {
        uses.remove(this);
      }
    }
  }

  private final MemoryBudget memory;
  private final LongPredicate canSpare;
  private final ReferenceQueue<Lease> abandoned = new ReferenceQueue<>();
  private final Set<LeaseReference> held = new HashSet<>();

  private final Set<Span> uses = new HashSet<>();

  /** Counts the uses that have begun. */
  volatile long clock;

  Leases(MemoryBudget memory, LongPredicate canSpare) {
    this.canSpare = canSpare;
    this.memory = memory;
  }

  LeaseReference ticket(Lease lease) {
    return new LeaseReference(lease, abandoned);
  }

  long bytes() {
    return memory.used();
  }

  synchronized DatabaseMemory.Use use() {
    long now = clock + 1;
    clock = now;
    Span use = new Span();
    uses.add(use);
    return use;
  }

  synchronized void add(LeaseReference ticket, long bytes, String purpose) {
    releaseAbandoned();
    memory.reserve(bytes, purpose);
    record(ticket, bytes);
  }

  synchronized boolean offer(LeaseReference ticket, long bytes) {
    releaseAbandoned();
    if (!canSpare.test(bytes) || !memory.tryReserve(bytes)) {
      return false;
    }
    record(ticket, bytes);
    return true;
  }

  private void record(LeaseReference ticket, long bytes) {
    ticket.bytes += bytes;
    held.add(ticket);
  }

  private void releaseAbandoned() {
    while (abandoned.poll() instanceof LeaseReference gone) {
      release(gone, gone.bytes);
    }
  }

  synchronized void release(LeaseReference ticket, long most) {
    long bytes = Math.min(most, ticket.bytes);
    memory.release(bytes);
    ticket.bytes -= bytes;
    if (ticket.bytes == 0) {
      held.remove(ticket);
    }
  }

  /** Of the leases that are not in use, evicts the one that was used longest ago. */
  synchronized boolean evictOne() {
    LeaseReference oldest = null;
    long oldestUse = Long.MAX_VALUE;
    for (LeaseReference ticket : held) {
      long time = ticket.refersTo(null) ? -1 : ticket.usedAt;
      if (time < oldestUse && uses.stream().noneMatch(use -> use.covers(time))) {
        oldest = ticket;
        oldestUse = time;
      }
    }
    if (oldest == null) {
      return false;
    }
    if (oldest.get() instanceof Lease lease) {
      lease.evictor.run();
    }
    release(oldest, oldest.bytes);
    return true;
  }
}
