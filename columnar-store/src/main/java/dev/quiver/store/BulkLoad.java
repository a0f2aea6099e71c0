package dev.quiver.store;

import dev.quiver.core.value.DocumentWriter;

/**
 * An import that happens wholly or not at all. The input is cut into numbered chunks, which threads
 * write at the same time; documents keep the order of the chunks' numbers.
 *
 * <p>A row group never spans chunks, so a chunk should hold some 100,000 documents or more. A
 * numeric {@code _key} becomes a string, a missing or null one is generated, and {@code _id} and
 * {@code _rev} are replaced. Of two equal attribute names the last wins. Any method may throw
 * {@link LoadException}.
 */
public interface BulkLoad extends AutoCloseable {
  /** What to do with a document whose key is in the collection, or earlier in the input. */
  enum OnDuplicate {
    ERROR,
    IGNORE,
    UPDATE,
    REPLACE
  }

  /** Takes the documents of one chunk, on one thread. */
  interface ChunkWriter extends DocumentWriter {
    /** Gives the documents that follow this revision, in place of a new one. */
    void setRevision(long revision);

    /**
     * Ends the chunk, and all use of this writer. It encodes the last row group, on the calling
     * thread.
     */
    void finish();

    /** Whether a document came with an {@code _id} that says more than its key, and is not kept. */
    boolean lostIds();
  }

  /** How many documents were new, changed an earlier one, and were left out. */
  record Result(long created, long updated, long ignored) {}

  /** Starts a chunk. Numbers may have gaps. Starting one again discards what it held. */
  ChunkWriter chunk(int number);

  /** Publishes the chunks that were finished. */
  Result commit();

  /** Discards the load unless it was committed. No writer may still be at work. */
  @Override
  void close();
}
