package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.ConstraintViolation;
import dev.quiver.store.RowChanges;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.encoding.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Creates, finds and drops the indexes of a store. */
public final class IndexCatalog {
  private final Store store;

  /** An index, and whether it was not there before. */
  public record Ensured(IndexDefinition index, boolean isNew) {}

  public IndexCatalog(Store store) {
    this.store = store;
  }

  /** Creates and builds an index, unless the collection has the same already. */
  public Ensured ensure(String collection, Value definition) {
    if (!(definition instanceof ObjectValue given)
        || !(given.attribute("type") instanceof StringValue(String typeName))) {
      throw IndexOptions.invalid("it must be an object with a type and fields");
    }
    IndexType type = IndexTypes.require(typeName);
    String name = name(given.attribute("name"));
    // ArangoDB lists these two aliases as they were given, and keeps their indexes apart.
    String listedType =
        typeName.equals("hash") || typeName.equals("skiplist") ? typeName : type.name();
    ObjectValue options;
    try (Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot target = snapshot.collection(collection);
      options = type.normalize(given, snapshot);
      if (existing(target, name, listedType, options) instanceof IndexDefinition found) {
        return new Ensured(found, false);
      }
    }
    Ensured[] outcome = new Ensured[1];
    store.alterCollection(
        collection,
        target -> {
          if (existing(target, name, listedType, options) instanceof IndexDefinition found) {
            outcome[0] = new Ensured(found, false);
            return target.properties();
          }
          List<IndexDefinition> indexes = new ArrayList<>(IndexDefinition.of(target));
          // The clock keeps the id of a dropped index from coming back.
          long id =
              Math.max(
                  System.currentTimeMillis(), indexes.isEmpty() ? 0 : indexes.getLast().id() + 1);
          IndexDefinition index =
              new IndexDefinition(id, name.isEmpty() ? "idx_" + id : name, listedType, options);
          RoaringBitmap rows = RowChanges.between(List.of(), target.rowGroups()).added();
          if (IndexRules.check(type.rules(index), target, rows)
              instanceof ConstraintViolation violation) {
            discard(target, index, indexes);
            throw new AqlException(
                violation.reason().code(),
                violation.reason().getMessage()
                    + " (in the document "
                    + target.documents().attribute(Names.ID).get(violation.row())
                    + ")");
          }
          indexes.add(index);
          outcome[0] = new Ensured(index, true);
          return withIndexes(target, indexes);
        });
    try (Snapshot snapshot = store.snapshot()) {
      if (snapshot.findCollection(collection) instanceof CollectionSnapshot target) {
        type.data(outcome[0].index()).forEach(data -> data.of(target, () -> {}));
      }
    } catch (AqlException e) {
      if (e.code() == ErrorCode.RESOURCE_LIMIT && outcome[0].isNew()) {
        drop(collection, Long.toString(outcome[0].index().id()));
      }
      throw e;
    }
    return outcome[0];
  }

  /**
   * Stores the index data that writes have left unbuilt, which read-only processes could not keep.
   */
  public void catchUp() {
    try (Snapshot before = store.snapshot()) {
      if (before.collections().stream().noneMatch(IndexRules::wasWritten)) {
        return;
      }
    }
    store.checkpoint();
    try (Snapshot snapshot = store.snapshot()) {
      for (CollectionSnapshot collection : snapshot.collections()) {
        if (IndexRules.wasWritten(collection)) {
          IndexDefinition.of(collection).stream()
              .flatMap(IndexCatalog::data)
              .forEach(data -> data.of(collection, () -> {}));
        }
      }
    }
  }

  private static String name(Value given) {
    if (given.isNull() || given.equals(Value.of(""))) {
      return "";
    }
    if (!(given instanceof StringValue(String name))) {
      throw IndexOptions.invalid("the name must be a string, not " + given);
    }
    try {
      Names.checkCollection(name);
    } catch (AqlException e) {
      throw new AqlException(
          e.code(), e.getMessage().replace("a collection's name", "an index's name"));
    }
    return name;
  }

  /** Fails if the name belongs to another index. */
  private static @Nullable IndexDefinition existing(
      CollectionSnapshot collection, String name, String listedType, ObjectValue options) {
    IndexType type = IndexTypes.require(listedType);
    IndexDefinition same =
        IndexDefinition.of(collection).stream()
            .filter(
                index ->
                    index.type().equals(listedType)
                        && ValueOrder.equal(type.identity(index.options()), type.identity(options)))
            .findFirst()
            .orElse(null);
    for (IndexDefinition index : IndexDefinition.all(collection)) {
      if (index.name().equals(name) && !index.equals(same)) {
        throw new AqlException(
            ErrorCode.DUPLICATE_NAME,
            "duplicate name: '"
                + collection.name()
                + "' has another index that is called '"
                + name
                + "'");
      }
    }
    return same;
  }

  /** The index with a name or an id, with or without the collection's name before it. */
  public static IndexDefinition find(CollectionSnapshot collection, String handle) {
    String prefix = collection.name() + "/";
    String own = handle.startsWith(prefix) ? handle.substring(prefix.length()) : handle;
    for (IndexDefinition index : IndexDefinition.all(collection)) {
      if (index.name().equals(own) || Long.toString(index.id()).equals(own)) {
        return index;
      }
    }
    throw new AqlException(ErrorCode.INDEX_NOT_FOUND, "index not found: " + prefix + own);
  }

  /** Drops what {@link #find} finds, and gives it. */
  public IndexDefinition drop(String collection, String handle) {
    IndexDefinition[] dropped = new IndexDefinition[1];
    store.alterCollection(
        collection,
        target -> {
          List<IndexDefinition> indexes = new ArrayList<>(IndexDefinition.of(target));
          dropped[0] = find(target, handle);
          if (!indexes.remove(dropped[0])) {
            throw new AqlException(
                ErrorCode.FORBIDDEN, "the " + dropped[0].name() + " index cannot be dropped");
          }
          discard(target, dropped[0], indexes);
          return withIndexes(target, indexes);
        });
    return dropped[0];
  }

  /** Deletes an index's data, but for what it shares with the others. */
  private static void discard(
      CollectionSnapshot collection, IndexDefinition index, List<IndexDefinition> others) {
    List<String> shared =
        others.stream().flatMap(IndexCatalog::data).map(IndexSegments::name).toList();
    data(index)
        .filter(data -> !shared.contains(data.name()))
        .forEach(data -> data.discard(collection));
  }

  private static Stream<IndexSegments> data(IndexDefinition index) {
    return IndexTypes.find(index.type()) instanceof IndexType type
        ? type.data(index).stream()
        : Stream.empty();
  }

  private static ObjectValue withIndexes(
      CollectionSnapshot collection, List<IndexDefinition> indexes) {
    Map<String, Value> properties = collection.properties().toMap();
    properties.put(
        IndexDefinition.PROPERTY,
        new ArrayValue(indexes.stream().map(IndexDefinition::stored).toList()));
    if (indexes.isEmpty()) {
      properties.remove(IndexDefinition.PROPERTY);
    }
    return ObjectValue.of(properties);
  }
}
