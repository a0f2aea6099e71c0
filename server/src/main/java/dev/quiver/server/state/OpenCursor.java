package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Internals;
import java.time.Duration;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A result that a client fetches batch by batch. One request at a time may use it. */
public final class OpenCursor {
  /** A batch ends early at this length, as the text of small rows lies outside the memory limit. */
  private static final int MAX_BATCH_BYTES = 16 << 20;

  private final RunningQuery query;
  private final Settings settings;
  private final ReentrantLock use = new ReentrantLock();
  private volatile long deadline;
  private @Nullable Value ahead;
  private volatile @Nullable Batch latest;
  private long batches;

  /**
   * What the client asked of the cursor.
   *
   * @param retry whether the latest batch can be fetched again
   * @param profile 0 for none, 1 for the time, 2 for the plan's nodes too
   */
  public record Settings(long batchSize, Duration ttl, boolean count, boolean retry, int profile) {}

  /**
   * Some rows as a JSON array.
   *
   * @param number counts from 1
   * @param kept whether the cursor keeps the text for a retry; if not, whoever sends it closes it
   */
  public record Batch(long number, BatchText rows, boolean hasMore, boolean kept) {}

  public OpenCursor(RunningQuery query, Settings settings) {
    this.query = query;
    this.settings = settings;
    renew();
  }

  public RunningQuery query() {
    return query;
  }

  public Settings settings() {
    return settings;
  }

  /** The batch of this number, which is the next or the latest; with 0, the next. */
  Batch fetch(long number) {
    if (!use.tryLock()) {
      throw new AqlException(
          ErrorCode.CURSOR_BUSY, "cursor is busy: another request is reading it");
    }
    try {
      Batch again = latest;
      if (again != null && number == again.number()) {
        return again;
      }
      if ((number != 0 && number != batches + 1) || (again != null && !again.hasMore())) {
        throw new AqlException(
            ErrorCode.HTTP_NOT_FOUND,
            "batch not found: the cursor has given "
                + batches
                + (settings.retry() ? "" : ", and repeats one only with allowRetry"));
      }
      forgetLatest();
      Batch batch = read();
      latest = batch.kept() ? batch : null;
      return batch;
    } finally {
      renew();
      use.unlock();
    }
  }

  boolean hasExpired() {
    return System.nanoTime() - deadline > 0 && !use.isLocked();
  }

  /** Ends the query, and frees the text that was kept for a retry. */
  void close() {
    query.close();
    forgetLatest();
  }

  private void forgetLatest() {
    if (latest instanceof Batch batch) {
      batch.rows().close();
      latest = null;
    }
  }

  private Batch read() {
    BatchText text = new BatchText(Internals.execution(query.cursor()));
    try {
      Value row = ahead != null ? ahead : Internals.nextView(query.cursor());
      while (row != null && text.rows() < settings.batchSize() && text.length() < MAX_BATCH_BYTES) {
        text.add(row);
        row = Internals.nextView(query.cursor());
      }
      text.finish();
      ahead = row;
      if (row == null) {
        query.close();
      }
      // A result that fits in its first batch has no cursor to retry with.
      return new Batch(
          ++batches, text, row != null, settings.retry() && (row != null || batches > 1));
    } catch (RuntimeException | Error e) {
      text.close();
      if (e instanceof AqlException failure) {
        throw Internals.failure(failure, null);
      }
      throw e;
    }
  }

  private void renew() {
    deadline = System.nanoTime() + settings.ttl().toNanos();
  }
}
