package dev.quiver.graph;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionType;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.Store;
import dev.quiver.store.StoreTransaction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes the documents of test graphs. */
public final class GraphDocuments {
  private GraphDocuments() {}

  public static ObjectValue vertex(Object key) {
    return ObjectValue.of(Shape.of("_key"), Value.of(key.toString()));
  }

  public static ObjectValue edge(Object key, String from, String to, long weight) {
    return ObjectValue.of(
        Shape.of("_key", "_from", "_to", "weight"),
        Value.of(key.toString()),
        Value.of(from),
        Value.of(to),
        Value.of(weight));
  }

  public static void load(
      Store store, String collection, CollectionType type, Stream<ObjectValue> documents) {
    try (BulkLoad load = store.load(collection, type, BulkLoad.OnDuplicate.ERROR)) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      documents.forEach(writer::write);
      writer.finish();
      load.commit();
    }
  }

  public static void write(Store store, String collection, Consumer<CollectionWriter> writes) {
    try (StoreTransaction transaction = store.begin()) {
      writes.accept(transaction.writer(collection));
      transaction.commit();
    }
  }
}
