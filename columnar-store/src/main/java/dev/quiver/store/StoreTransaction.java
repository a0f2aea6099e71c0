package dev.quiver.store;

/**
 * Writes that become visible together or not at all. It reads the state in which it began, with its
 * own writes. One thread at a time may use it.
 */
public interface StoreTransaction extends AutoCloseable {
  /** A state to return to, as when one query of several fails. */
  interface Savepoint {
    /** Undoes the writes since. Writers stay usable. */
    void restore();
  }

  /**
   * The transaction's state at this moment; later writes do not change it. The caller closes it.
   */
  Snapshot snapshot();

  CollectionWriter writer(String collection);

  /** What the collection's properties do to each document that is written to it. */
  BeforeWriteHook beforeWriteHook(CollectionSnapshot collection);

  Savepoint savepoint();

  /** Makes the commit wait until the disk has the writes. */
  void requireSync();

  /**
   * Publishes the writes and ends the transaction. Fails with {@link ErrorCode#CONFLICT} if another
   * has meanwhile committed a write to one of the same keys.
   */
  void commit();

  /** Discards the writes unless they were committed. */
  @Override
  void close();
}
