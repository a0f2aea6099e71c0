package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.LockRequest;
import dev.quiver.store.Snapshot;
import dev.quiver.store.StoreTransaction;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes documents by key, without AQL. Failures are {@link AqlException}s. */
public final class DocumentOperations {
  private final Engine engine;
  private final @Nullable OpenTransaction transaction;

  /** What one write of several did, or else why it was refused. */
  public record Outcome(@Nullable WriteResult written, @Nullable AqlException refusal) {}

  /** Without a transaction, each call is one of its own. */
  public DocumentOperations(Engine engine, @Nullable OpenTransaction transaction) {
    this.engine = engine;
    this.transaction = transaction;
  }

  /** The state that these calls read, which the caller closes. */
  public Snapshot snapshot() {
    return transaction == null ? engine.store().snapshot() : transaction.snapshot();
  }

  public @Nullable ObjectValue find(String collection, String key) {
    try (Snapshot snapshot = snapshot()) {
      CollectionSnapshot found = snapshot.collection(collection);
      int row = found.rowOf(key);
      return row < 0 ? null : (ObjectValue) found.documents().get(row);
    }
  }

  /**
   * Writes one document, as in {@code write(name, options, m -> m.insert(document, options))}. The
   * work may run more than once.
   */
  public WriteResult write(
      String collection, WriteOptions options, Function<DocumentModifier, WriteResult> work) {
    return run(
        collection,
        options.waitForSync(),
        current -> work.apply(new DocumentModifier(current, collection)));
  }

  /** Does a write for each item, and commits those that are not refused together. */
  public List<Outcome> writeAll(
      String collection,
      WriteOptions options,
      List<? extends Value> items,
      BiFunction<DocumentModifier, Value, WriteResult> work) {
    return run(
        collection,
        options.waitForSync(),
        current -> {
          DocumentModifier modifier = new DocumentModifier(current, collection);
          List<Outcome> outcomes = new ArrayList<>(items.size());
          for (Value item : items) {
            try {
              outcomes.add(new Outcome(work.apply(modifier, item), null));
            } catch (AqlException e) {
              if (!DocumentModifier.isRefusal(e)) {
                throw e;
              }
              outcomes.add(new Outcome(null, e));
            }
          }
          return outcomes;
        });
  }

  public void truncate(String collection) {
    Function<StoreTransaction, String> work =
        current -> {
          current.writer(collection).truncate();
          return collection;
        };
    String _ = run(collection, false, work);
  }

  private <T> T run(String collection, boolean sync, Function<StoreTransaction, T> work) {
    Function<StoreTransaction, T> synced =
        current -> {
          if (sync) {
            current.requireSync();
          }
          return work.apply(current);
        };
    Set<String> names = Set.of(collection);
    if (transaction != null) {
      return transaction.step(names, Set.of(), synced);
    }
    // The caller has read nothing that a conflict could outdate, so it gets a second try, alone.
    for (boolean alone = false; ; alone = true) {
      try (StoreTransaction own =
          engine
              .store()
              .begin(
                  new LockRequest(
                      names,
                      alone ? names : Set.of(),
                      LockRequest.DEFAULT_PATIENCE,
                      () -> false))) {
        T result = synced.apply(own);
        try {
          own.commit();
          return result;
        } catch (AqlException e) {
          if (alone || !DocumentModifier.isRefusal(e)) {
            throw e;
          }
        }
      }
    }
  }
}
