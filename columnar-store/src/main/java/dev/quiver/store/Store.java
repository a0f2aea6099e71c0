package dev.quiver.store;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A database. Safe for many threads; each change here is a transaction of its own. */
public interface Store extends AutoCloseable {
  /** The last committed state. Never waits for a writer. */
  Snapshot snapshot();

  /** Waits for the collections, and starts a transaction on the last committed state. */
  StoreTransaction begin(LockRequest access);

  default StoreTransaction begin(Set<String> exclusive) {
    return begin(new LockRequest(Set.of(), exclusive, LockRequest.DEFAULT_PATIENCE, () -> false));
  }

  default StoreTransaction begin() {
    return begin(Set.of());
  }

  /** Sets what a collection's properties do to the documents of modifiers and loads. */
  void setBeforeWriteHooks(Function<CollectionSnapshot, BeforeWriteHook> hooks);

  /**
   * Seals all write buffers and writes a manifest, so that the log is empty. This also happens by
   * itself.
   */
  void checkpoint();

  /** Rewrites a collection without its deleted rows and unused dictionary entries. */
  void compact(String collection);

  /** Writes the last committed state to a new or empty folder. Commits go on meanwhile. */
  void backup(Path target);

  /** A sentence for each thing that was left out when the store was opened, now or earlier. */
  List<String> warnings();

  /** Verifies every checksum and key, and gives a sentence for each fault. */
  List<String> check();

  /**
   * The bytes outside the heap that row groups take, allocated or mapped; zero once all is closed.
   */
  long heldBytes();

  /**
   * Replaces a collection's properties. No commit runs between the function's call and its effect.
   */
  void alterCollection(String name, Function<CollectionSnapshot, ObjectValue> properties);

  void renameCollection(String name, String newName);

  /** Of the properties, the store itself reads {@code keyOptions} and {@code waitForSync}. */
  void createCollection(String name, CollectionType type, ObjectValue properties);

  default void createCollection(String name, CollectionType type) {
    createCollection(name, type, ObjectValue.EMPTY);
  }

  /** Fails with error 1942 while a graph has the collection. */
  void dropCollection(String name);

  /** Defines a graph, and creates those of its collections that are missing. */
  void createGraph(GraphDefinition graph);

  /** Drops the definition and leaves the collections. */
  void dropGraph(String name);

  /** Sets a catalog entry, or removes it if there is no definition. */
  void putEntry(String kind, String name, @Nullable Value definition);

  /**
   * Starts adding documents to a collection, which the commit creates if it is missing.
   *
   * @param type the type of a new collection; if absent, a first document with {@code _from} and
   *     {@code _to} makes an edge collection
   */
  BulkLoad load(String collection, @Nullable CollectionType type, BulkLoad.OnDuplicate onDuplicate);

  default BulkLoad load(String collection) {
    return load(collection, null, BulkLoad.OnDuplicate.ERROR);
  }

  /** Memory under snapshots that are still open is freed when they close. */
  @Override
  void close();
}
