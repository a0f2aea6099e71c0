package dev.quiver.core.table;

/** One pass over a {@link TableSource}, in numbered splits that threads read at the same time. */
public interface TableScan extends AutoCloseable {
  int splitCount();

  /** The rows of a split, or -1 while only reading it can tell. */
  long rowCount(int split);

  /**
   * A split, of which nothing has been read yet. Each is opened at most once, unless the source is
   * columnar, and threads claim them in ascending order.
   *
   * @param checkCancelled throws if the thread should stop, for a split that waits or works for
   *     long
   */
  Split open(int split, Runnable checkCancelled);

  /**
   * Whether the types that a scan guessed were right; see {@link ScanRequest.Accuracy#TENTATIVE}.
   * It reads whatever the scan has left out to be sure, also while other threads still read splits.
   * Later scans of the source know the right types.
   */
  default boolean confirm() {
    return true;
  }

  /** Closes its files, once no split is being read. {@link #confirm} may still follow. */
  @Override
  default void close() {}
}
