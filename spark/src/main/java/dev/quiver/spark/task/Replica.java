package dev.quiver.spark.task;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionType;
import dev.quiver.store.LoadException;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.transaction.Stores;
import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whole collections, broadcast so that each executor can load them into a store of its own and
 * build their adjacency once. Without collections it is the empty store in which other tasks run.
 */
public final class Replica implements Serializable {
  public static final Replica EMPTY = new Replica(Map.of(), Set.of());

  private static final long serialVersionUID = 1;
  private static final Cleaner CLEANER = Cleaner.create();

  private final Map<String, List<ShuffleBlock>> documents;
  private final Set<String> edgeCollections;
  private transient @Nullable Store store;

  public Replica(Map<String, List<ShuffleBlock>> documents, Set<String> edgeCollections) {
    this.documents = Map.copyOf(documents);
    this.edgeCollections = Set.copyOf(edgeCollections);
  }

  public synchronized Snapshot snapshot() {
    if (store == null) {
      Store loaded = Stores.inMemory(StoreOptions.DEFAULT);
      CLEANER.register(this, loaded::close);
      documents.forEach(
          (name, blocks) -> load(loaded, name, edgeCollections.contains(name), documents(blocks)));
      store = loaded;
    }
    return store.snapshot();
  }

  public static List<Value> documents(List<ShuffleBlock> blocks) {
    return blocks.stream()
        .flatMap(block -> Vectors.toList(block.batch().column(0)).stream())
        .toList();
  }

  public static void load(Store target, String name, boolean edges, List<Value> documents) {
    try (BulkLoad load =
        target.load(
            name,
            edges ? CollectionType.EDGE : CollectionType.DOCUMENT,
            BulkLoad.OnDuplicate.ERROR)) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      documents.forEach(writer::write);
      writer.finish();
      load.commit();
    } catch (LoadException e) {
      throw new AqlException(
          e.reason().code(), "collection " + name + ": " + e.reason().getMessage());
    }
  }
}
