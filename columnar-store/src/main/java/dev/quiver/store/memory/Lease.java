package dev.quiver.store.memory;

/**
 * Memory for something that can be made again. When room is short, a lease that no running query
 * has touched is evicted, and is then empty. It also ends when its owner becomes garbage.
 */
public final class Lease {
  private final Leases leases;
  final Runnable evictor;
  final Leases.LeaseReference ticket;

  Lease(Leases leases, Runnable evictor) {
    this.leases = leases;
    this.evictor = evictor;
    ticket = leases.ticket(this);
  }

  /** To be called before each use of the memory. */
  public void touch() {
    long now = leases.clock;
    if (ticket.usedAt != now) {
      ticket.usedAt = now;
    }
  }

  /** Holds more bytes, or fails with error 32. */
  public void add(long bytes, String purpose) {
    touch();
    if (bytes > 0) {
      leases.add(ticket, bytes, purpose);
    }
  }

  /** Holds more bytes for something that only saves time, if they can be spared. */
  public boolean offer(long bytes) {
    touch();
    return leases.offer(ticket, bytes);
  }

  public void release(long bytes) {
    leases.release(ticket, bytes);
  }

  public void releaseAll() {
    release(Long.MAX_VALUE);
  }
}
