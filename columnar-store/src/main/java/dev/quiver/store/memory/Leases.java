package dev.quiver.store.memory;

import dev.quiver.core.memory.MemoryBudget;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.Set;
import java.util.function.LongPredicate;

/** All of a database's leases, and which of them to evict. */
final class Leases {
  /** A lease's bytes. It outlives the lease, so that they are given back after that. */
  static final class Ticket extends WeakReference<Lease> {
    volatile long usedAt;
    private long bytes;

    private Ticket(Lease lease, ReferenceQueue<Lease> queue) {
      super(lease, queue);
    }
  }

  private final MemoryBudget memory;
  private final LongPredicate canSpare;
  private final ReferenceQueue<Lease> abandoned = new ReferenceQueue<>();
  private final Set<Ticket> held = new HashSet<>();

  /** When each use in progress began, oldest first. */
  private final SequencedSet<Long> uses = new LinkedHashSet<>();

  /** Counts the uses that have begun. */
  volatile long clock;

  Leases(MemoryBudget memory, LongPredicate canSpare) {
    this.canSpare = canSpare;
    this.memory = memory;
  }

  Ticket ticket(Lease lease) {
    return new Ticket(lease, abandoned);
  }

  long bytes() {
    return memory.used();
  }

  synchronized DatabaseMemory.Use use() {
    long began = clock + 1;
    clock = began;
    uses.add(began);
    return () -> end(began);
  }

  private synchronized void end(long began) {
    uses.remove(began);
  }

  synchronized void add(Ticket ticket, long bytes, String purpose) {
    releaseAbandoned();
    memory.reserve(bytes, purpose);
    record(ticket, bytes);
  }

  synchronized boolean offer(Ticket ticket, long bytes) {
    releaseAbandoned();
    if (!canSpare.test(bytes) || !memory.tryReserve(bytes)) {
      return false;
    }
    record(ticket, bytes);
    return true;
  }

  private void record(Ticket ticket, long bytes) {
    ticket.bytes += bytes;
    held.add(ticket);
  }

  private void releaseAbandoned() {
    while (abandoned.poll() instanceof Ticket gone) {
      release(gone, gone.bytes);
    }
  }

  synchronized void release(Ticket ticket, long most) {
    long bytes = Math.min(most, ticket.bytes);
    memory.release(bytes);
    ticket.bytes -= bytes;
    if (ticket.bytes == 0) {
      held.remove(ticket);
    }
  }

  /** Evicts the lease that was used longest ago, unless that is in use. */
  synchronized boolean evictOne() {
    if (held.isEmpty()) {
      return false;
    }
    Ticket oldest = Collections.min(held, Comparator.comparingLong(Leases::lastUse));
    if (!uses.isEmpty() && lastUse(oldest) >= uses.getFirst()) {
      return false;
    }
    if (oldest.get() instanceof Lease lease) {
      lease.evictor.run();
    }
    release(oldest, oldest.bytes);
    return true;
  }

  private static long lastUse(Ticket ticket) {
    return ticket.refersTo(null) ? -1 : ticket.usedAt;
  }
}
