package dev.quiver.store;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The database at one moment. Immutable and safe for many threads. It pins the memory under its
 * columns, so no column or reference vector may be read after {@link #close}.
 */
public interface Snapshot extends AutoCloseable {
  /** The kind of the entries that define views, whose names no collection may have. */
  String VIEWS = "view";

  @Nullable CollectionSnapshot findCollection(String name);

  /** The collections, by name. */
  List<CollectionSnapshot> collections();

  /** The catalog's definitions of one kind, such as views or analyzers, by name. */
  SortedMap<String, Value> entries(String kind);

  /** Differs between two snapshots of a store whose collections, properties or entries differ. */
  long catalogVersion();

  /** Another pin on the same state, to be closed on its own. */
  Snapshot retain();

  @Override
  void close();

  static AqlException noCollection(String name) {
    return new AqlException(
        ErrorCode.DATA_SOURCE_NOT_FOUND, "collection or view not found: " + name);
  }

  /** The name of the collection whose id the text spells, or else the text itself. */
  default String nameOf(String nameOrId) {
    if (!nameOrId.isEmpty()
        && Character.isDigit(nameOrId.charAt(0))
        && findCollection(nameOrId) == null) {
      for (CollectionSnapshot collection : collections()) {
        if (Long.toString(collection.id()).equals(nameOrId)) {
          return collection.name();
        }
      }
    }
    return nameOrId;
  }

  default CollectionSnapshot collection(String name) {
    CollectionSnapshot collection = findCollection(name);
    if (collection == null && entries(VIEWS).containsKey(name)) {
      throw new AqlException(
          ErrorCode.DATA_SOURCE_NOT_FOUND,
          "collection not found: " + name + " is a view, which only FOR can read");
    }
    if (collection == null) {
      throw noCollection(name);
    }
    return collection;
  }

  default @Nullable GraphDefinition findGraph(String name) {
    Value entry = entries(GraphDefinition.KIND).get(name);
    return entry == null ? null : GraphDefinition.of(name, entry);
  }

  default GraphDefinition graph(String name) {
    GraphDefinition graph = findGraph(name);
    if (graph == null) {
      throw new AqlException(ErrorCode.GRAPH_NOT_FOUND, "graph '" + name + "' not found");
    }
    return graph;
  }

  default List<GraphDefinition> graphs() {
    return entries(GraphDefinition.KIND).keySet().stream().map(this::graph).toList();
  }
}
