package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionContext;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What functions see of a snapshot. */
public record SnapshotView(
    String name, Snapshot snapshot, FunctionCatalog functions, Jobs jobs, Value user)
    implements DatabaseView {
  /** The snapshot on which a function is called, for those of other modules that read indexes. */
  public static Snapshot of(FunctionContext context) {
    if (context.database() instanceof SnapshotView view) {
      return view.snapshot;
    }
    throw new AqlException(ErrorCode.NOT_IMPLEMENTED, "there are no indexes where this query runs");
  }

  @Override
  public List<String> collectionNames() {
    return snapshot.collections().stream().map(CollectionSnapshot::name).toList();
  }

  @Override
  public String collectionId(String collection) {
    return Long.toString(snapshot.collection(collection).id());
  }

  @Override
  public long count(String collection) {
    CollectionSnapshot found = snapshot.findCollection(snapshot.nameOf(collection));
    return found == null ? -1 : found.count();
  }

  @Override
  public Value document(String collection, String key) {
    CollectionSnapshot found = snapshot.findCollection(snapshot.nameOf(collection));
    int row = found == null ? -1 : found.rowOf(key);
    return found == null || row < 0 ? Value.NULL : found.documents().get(row);
  }

  @Override
  public @Nullable Value entry(String kind, String name) {
    return snapshot.entries(kind).get(name);
  }

  @Override
  public Value schema(String collection) {
    return snapshot.collection(snapshot.nameOf(collection)).properties().attribute("schema");
  }

  @Override
  public List<Value> jobResult(String id, Runnable checkCancelled) {
    return jobs.await(id, checkCancelled);
  }

  @Override
  public @Nullable ReferenceVector documents(
      String collection, StringVector wanted, boolean ids, Scratch scratch) {
    CollectionSnapshot found = snapshot.findCollection(collection);
    return found == null
        ? null
        : new ReferenceVector(
            found.documents(),
            ids ? found.rowsOfIds(wanted, scratch) : found.rowsOfKeys(wanted, scratch),
            false,
            wanted.size());
  }
}
