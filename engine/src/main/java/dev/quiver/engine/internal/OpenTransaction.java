package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.store.LockRequest;
import dev.quiver.store.Snapshot;
import dev.quiver.store.StoreTransaction;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A transaction of several steps, each of which is undone if it fails. Threads take turns. */
public final class OpenTransaction implements AutoCloseable {
  private final Engine engine;
  private final @Nullable Set<String> writable;
  private final Set<String> exclusive;
  private final StoreTransaction transaction;
  private final Runnable ended;

  /** Begins; without {@code writable}, any collection may be written. */
  public OpenTransaction(
      Engine engine,
      @Nullable Set<String> writable,
      Set<String> exclusive,
      boolean sync,
      Duration patience) {
    this.engine = engine;
    this.writable = writable;
    this.exclusive = exclusive;
    transaction =
        engine
            .store()
            .begin(
                new LockRequest(
                    writable == null ? Set.of() : writable, exclusive, patience, () -> false));
    try (Snapshot start = transaction.snapshot()) {
      exclusive.forEach(start::collection);
      Objects.requireNonNullElse(writable, exclusive).forEach(start::collection);
    } catch (AqlException e) {
      transaction.close();
      throw e;
    }
    if (sync) {
      transaction.requireSync();
    }
    ended = engine.abortOnClose(this::abort);
  }

  public Execution execute(String aql, Map<String, Value> bindValues, QuerySettings options) {
    return new QueryRun(engine, aql, bindValues, options).start(this);
  }

  /** The transaction's state at this moment, which the caller closes. */
  synchronized Snapshot snapshot() {
    return transaction.snapshot();
  }

  /** Does work that writes the collections, and needs those that are {@code alone} for itself. */
  synchronized <T> T step(
      Set<String> written, Set<String> alone, Function<StoreTransaction, T> work) {
    for (String name : written) {
      boolean declared = !alone.contains(name) && (writable == null || writable.contains(name));
      if (!declared && !exclusive.contains(name)) {
        throw new AqlException(
            ErrorCode.TRANSACTION_UNREGISTERED_COLLECTION,
            "unregistered collection used in transaction: declare '"
                + name
                + "' as "
                + (alone.contains(name) ? "exclusive" : "written")
                + " when the transaction begins");
      }
    }
    StoreTransaction.Savepoint start = transaction.savepoint();
    try {
      return work.apply(transaction);
    } catch (RuntimeException | Error e) {
      start.restore();
      throw e;
    }
  }

  public synchronized void commit() {
    try {
      transaction.commit();
    } finally {
      ended.run();
    }
  }

  @Override
  public void close() {
    abort();
    ended.run();
  }

  private synchronized void abort() {
    transaction.close();
  }
}
