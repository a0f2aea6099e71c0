package dev.quiver.store.memory;

import dev.quiver.core.memory.MemoryBudget;

/**
 * The one budget of a database, on the heap and outside it. Queries and builds hold their parts
 * while they run, documents stay, and what can be made again is held by a {@link Lease}. Mapped
 * files do not count, as the operating system takes their pages back. Safe for many threads.
 */
public final class DatabaseMemory {
  /** The limit of a database that has none. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private final long limit;
  private final MemoryBudget total;
  private final MemoryBudget queries;
  private final MemoryBudget documents;
  private final MemoryBudget writeBuffers;
  private final MemoryBudget dictionaries;
  private final Leases leases;

  /** Keeps every lease that is touched meanwhile from being evicted. */
  public interface Use extends AutoCloseable {
    /** Until it is resumed as often, it keeps only what has been touched so far. */
    default void pause() {}

    default void resume() {}

    @Override
    void close();
  }

  public DatabaseMemory(long limit) {
    this.limit = limit;
    total = new MemoryBudget(limit, new LeaseReclaimer());
    queries = total.child(limit == UNLIMITED ? MemoryBudget.HEAP_LIMIT : limit);
    documents = total.child();
    writeBuffers = documents.child();
    dictionaries = documents.child();
    leases = new Leases(total.child(), this::hasSpare);
  }

  public static DatabaseMemory unlimited() {
    return new DatabaseMemory(UNLIMITED);
  }

  private final class LeaseReclaimer implements MemoryBudget.Reclaimer {
    @Override
    public long keptBytes() {
      return fixedBytes() + leases.bytes();
    }

    @Override
    public long fixedBytes() {
      return documents.used();
    }

    @Override
    public boolean giveUpSome() {
      return leases.evictOne();
    }
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return total.used();
  }

  /** What all running queries share. */
  public MemoryBudget queries() {
    return queries;
  }

  /** A budget for building what queries will share, which therefore no query's own limit bounds. */
  public MemoryBudget forBuilding() {
    return total.child();
  }

  /**
   * Row groups in memory and the buffers that make them. These are taken by force, as sealing and
   * compaction must work when memory is full; whatever adds documents calls {@link #requireRoom}.
   */
  public MemoryBudget documents() {
    return documents;
  }

  /** The part of {@link #documents} in collections' write buffers. */
  public MemoryBudget writeBuffers() {
    return writeBuffers;
  }

  /** The part of {@link #documents} in dictionaries that have been written to. */
  public MemoryBudget dictionaries() {
    return dictionaries;
  }

  /** Fails with error 32 unless an eighth of the limit is left to read and remove documents. */
  public void requireRoom() {
    if (documents.used() > limit - limit / 8 || (total.used() > limit && !total.tryReserve(0))) {
      throw total.exceeded("adding these documents");
    }
  }

  /**
   * Whether all write buffers should be sealed, as one that nobody writes to would stay for ever.
   */
  public boolean hasHeavyWriteBuffers() {
    return writeBuffers.used() > limit / 4;
  }

  /** Whether documents are short of room, but not so short that none can be copied. */
  public boolean isWorthSqueezing() {
    long used = documents.used();
    return used > limit / 2 && used <= limit - limit / 16;
  }

  /** Whether something that only saves time may take the bytes. */
  public boolean hasSpare(long bytes) {
    return total.used() + bytes <= limit / 2;
  }

  /**
   * An empty lease.
   *
   * @param evictor lets go of the memory; any thread may run it, so it must not wait for a lock
   */
  public Lease lease(Runnable evictor) {
    return new Lease(leases, evictor);
  }

  /** Starts a query or a build. */
  public Use use() {
    return limit == UNLIMITED ? () -> {} : leases.use();
  }
}
