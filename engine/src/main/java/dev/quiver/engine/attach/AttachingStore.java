package dev.quiver.engine.attach;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.load.InputFiles;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.LockRequest;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.StoreTransaction;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.state.LogicalClock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A store together with its attached collections, which it shows in snapshots and guards from
 * changes.
 */
public final class AttachingStore implements Store {
  private final Store store;
  private final AttachedCollection.Resources resources;

  /** Replaced as a whole, so that a snapshot keeps the one that it began with. */
  private volatile Map<String, Attachment> attachments = Map.of();

  private final List<Attachment> all = new ArrayList<>();

  public AttachingStore(Store store, StoreOptions options, DatabaseMemory memory, int threads) {
    this.store = store;
    resources =
        new AttachedCollection.Resources(
            options.withReadOnly(false), memory, threads, new LogicalClock());
  }

  /** Makes a collection of the files, and takes them over if it succeeds. */
  public synchronized void attach(String name, InputFiles files, Attachment.Options options) {
    Names.checkCollection(name);
    try (Snapshot snapshot = store.snapshot()) {
      if (attachments.containsKey(name)
          || snapshot.findCollection(name) != null
          || snapshot.entries(Snapshot.VIEWS).containsKey(name)) {
        throw taken(name);
      }
    }
    Attachment attachment = new Attachment(name, files, options, resources);
    AttachedCollection first = attachment.current();
    try {
      // A file that cannot be read at all should fail here, and not in the first query.
      var _ = first.type();
    } catch (RuntimeException e) {
      attachment.close();
      throw e;
    } finally {
      first.release();
    }
    all.add(attachment);
    Map<String, Attachment> more = new HashMap<>(attachments);
    more.put(name, attachment);
    attachments = more;
  }

  private static AqlException taken(String name) {
    return new AqlException(
        ErrorCode.DUPLICATE_NAME, "duplicate name: the database already has " + name);
  }

  private void checkFree(String name) {
    if (attachments.containsKey(name)) {
      throw taken(name);
    }
  }

  private void checkStored(String name) {
    if (attachments.containsKey(name)) {
      throw CollectionSnapshot.readOnly(name);
    }
  }

  private void checkStored(GraphDefinition graph) {
    graph.edgeCollections().forEach(this::checkStored);
    graph.vertexCollections().forEach(this::checkStored);
  }

  private Snapshot withAttached(Snapshot stored) {
    Map<String, Attachment> now = attachments;
    return now.isEmpty() ? stored : new AttachingSnapshot(stored, now);
  }

  @Override
  public Snapshot snapshot() {
    return withAttached(store.snapshot());
  }

  @Override
  public StoreTransaction begin(LockRequest access) {
    if (!attachments.isEmpty()) {
      access.shared().forEach(this::importForWrite);
      access.exclusive().forEach(this::importForWrite);
    }
    return new GuardedTransaction(store.begin(access));
  }

  private synchronized void importForWrite(String name) {
    if (attachments.get(name) instanceof Attachment attachment && attachment.importsOnWrite()) {
      attachment.importInto(store);
      Map<String, Attachment> others = new HashMap<>(attachments);
      others.remove(name);
      attachments = others;
    }
    checkStored(name);
  }

  @Override
  public void compact(String collection) {
    checkStored(collection);
    store.compact(collection);
  }

  @Override
  public void alterCollection(String name, Function<CollectionSnapshot, ObjectValue> properties) {
    checkStored(name);
    store.alterCollection(name, properties);
  }

  @Override
  public void renameCollection(String name, String newName) {
    checkStored(name);
    checkFree(newName);
    store.renameCollection(name, newName);
  }

  @Override
  public void createCollection(String name, CollectionType type, ObjectValue properties) {
    checkFree(name);
    store.createCollection(name, type, properties);
  }

  @Override
  public void dropCollection(String name) {
    checkStored(name);
    store.dropCollection(name);
  }

  @Override
  public void createGraph(GraphDefinition graph) {
    checkStored(graph);
    store.createGraph(graph);
  }

  @Override
  public void putEntry(String kind, String name, @Nullable Value definition) {
    if (kind.equals(Snapshot.VIEWS)) {
      checkFree(name);
    } else if (kind.equals(GraphDefinition.KIND) && definition != null) {
      checkStored(GraphDefinition.of(name, definition));
    }
    store.putEntry(kind, name, definition);
  }

  @Override
  public BulkLoad load(
      String collection, @Nullable CollectionType type, BulkLoad.OnDuplicate onDuplicate) {
    checkStored(collection);
    return store.load(collection, type, onDuplicate);
  }

  @Override
  public void dropGraph(String name) {
    store.dropGraph(name);
  }

  @Override
  public void setBeforeWriteHooks(Function<CollectionSnapshot, BeforeWriteHook> hooks) {
    store.setBeforeWriteHooks(hooks);
  }

  @Override
  public void checkpoint() {
    store.checkpoint();
  }

  @Override
  public void backup(Path target) {
    store.backup(target);
  }

  @Override
  public List<String> warnings() {
    return store.warnings();
  }

  @Override
  public List<String> check() {
    return store.check();
  }

  @Override
  public long heldBytes() {
    return store.heldBytes();
  }

  @Override
  public synchronized void close() {
    all.forEach(Attachment::close);
    store.close();
  }

  private final class GuardedTransaction implements StoreTransaction {
    private final StoreTransaction transaction;

    GuardedTransaction(StoreTransaction transaction) {
      this.transaction = transaction;
    }

    @Override
    public Snapshot snapshot() {
      return withAttached(transaction.snapshot());
    }

    @Override
    public CollectionWriter writer(String collection) {
      checkStored(collection);
      return transaction.writer(collection);
    }

    @Override
    public BeforeWriteHook beforeWriteHook(CollectionSnapshot collection) {
      return transaction.beforeWriteHook(collection);
    }

    @Override
    public Savepoint savepoint() {
      return transaction.savepoint();
    }

    @Override
    public void requireSync() {
      transaction.requireSync();
    }

    @Override
    public void commit() {
      transaction.commit();
    }

    @Override
    public void close() {
      transaction.close();
    }
  }
}
