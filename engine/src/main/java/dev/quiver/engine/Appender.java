package dev.quiver.engine;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.formats.load.ImportLog;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.LoadException;
import java.util.function.Supplier;

/**
 * Adds many documents to a collection, far faster than an INSERT for each. They appear together at
 * {@link #commit}. An appender belongs to one thread, and ends at its commit or first failure.
 */
public final class Appender implements AutoCloseable {
  private final BulkLoad load;
  private final BulkLoad.ChunkWriter writer;
  private final Runnable ended;
  private boolean open = true;
  private boolean aborted;

  Appender(Engine engine, String collection) {
    load = engine.store().load(collection);
    writer = load.chunk(0);
    ended = engine.abortOnClose(this::abort);
  }

  /**
   * Adds a {@code JsonNode}, a map, a record, or anything else that Jackson writes as an object.
   */
  public void append(Object document) {
    step(
        () -> {
          if (!(JsonValues.of(document) instanceof ObjectValue object)) {
            throw new AqlException(
                ErrorCode.DOCUMENT_TYPE_INVALID,
                "a document must be an object, which this "
                    + document.getClass().getName()
                    + " is not");
          }
          writer.write(object);
          return object;
        });
    open = true;
  }

  /** {@return what was added, now that queries can see it} */
  public LoadResult commit() {
    return step(
        () -> {
          writer.finish();
          ended.run();
          return Loader.result(load.commit(), new ImportLog());
        });
  }

  /** Discards the documents, unless they were committed. */
  @Override
  public void close() {
    open = false;
    ended.run();
    QuiverException.guard(this::abort);
  }

  /** Closing the database calls this, on any thread. */
  private synchronized void abort() {
    aborted = true;
    load.close();
  }

  private synchronized <T> T step(Supplier<T> work) {
    if (!open) {
      throw new IllegalStateException("the appender has been committed or closed, or has failed");
    }
    open = false;
    if (aborted) {
      throw QuiverException.of(
          new AqlException(ErrorCode.SHUTTING_DOWN, "the database is closed"), null);
    }
    try {
      return QuiverException.guard(null, work);
    } catch (LoadException e) {
      throw QuiverException.of(Loader.inRow(e.document() + 1, e.reason()), null);
    }
  }
}
