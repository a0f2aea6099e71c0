package dev.quiver.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.CollectionProperties;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.store.CollectionType;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Snapshot;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Creates, lists and drops what a database holds. Safe for many threads. */
public final class Catalog {
  private final Engine engine;

  /**
   * A collection as it is now.
   *
   * @param name its name
   * @param edges whether its documents are edges, with {@code _from} and {@code _to}
   * @param count the number of its documents
   */
  public record CollectionInfo(String name, boolean edges, long count) {}

  /**
   * A named graph.
   *
   * @param name its name
   * @param edgeDefinitions its edge collections
   * @param orphanCollections its vertex collections that no edge definition names
   */
  public record GraphInfo(
      String name, List<EdgeDefinition> edgeDefinitions, List<String> orphanCollections) {}

  /**
   * An edge collection of a graph.
   *
   * @param collection its name
   * @param from the vertex collections where its edges start
   * @param to the vertex collections where its edges end
   */
  public record EdgeDefinition(String collection, List<String> from, List<String> to) {}

  Catalog(Engine engine) {
    this.engine = engine;
  }

  /** {@return the collections, by name} */
  public List<CollectionInfo> collections() {
    return read(
        snapshot ->
            snapshot.collections().stream()
                .map(each -> new CollectionInfo(each.name(), each.isEdge(), each.count()))
                .toList());
  }

  /**
   * {@return the attribute paths of a collection, parents first, with exact counts of their types}
   */
  public List<AttributeInfo> describe(String collection) {
    return QuiverException.guard(null, () -> Describer.describe(engine, collection));
  }

  /** Creates an empty collection of documents. */
  public void createCollection(String name) {
    QuiverException.guard(() -> engine.store().createCollection(name, CollectionType.DOCUMENT));
  }

  /** Creates an empty collection of edges. */
  public void createEdgeCollection(String name) {
    QuiverException.guard(() -> engine.store().createCollection(name, CollectionType.EDGE));
  }

  /**
   * Creates an empty collection.
   *
   * @param properties as in ArangoDB's HTTP API: {@code type} (2 for documents, 3 for edges),
   *     {@code keyOptions}, {@code schema}, {@code computedValues} and {@code waitForSync}. Those
   *     about clusters and caches have no effect
   */
  public void createCollection(String name, JsonNode properties) {
    QuiverException.guard(
        () -> {
          Value given = JsonValues.of(properties);
          CollectionType type =
              switch (Casts.toText(given.attribute("type"))) {
                case "", "2", "document" -> CollectionType.DOCUMENT;
                case "3", "edge" -> CollectionType.EDGE;
                default ->
                    throw new AqlException(
                        ErrorCode.COLLECTION_TYPE_INVALID,
                        "invalid collection type: it is 2 for documents or 3 for edges, not "
                            + given.attribute("type"));
              };
          engine
              .store()
              .createCollection(
                  name, type, CollectionProperties.change(ObjectValue.EMPTY, given, engine));
        });
  }

  /** {@return a collection's properties, with their defaults} */
  public JsonNode properties(String collection) {
    return read(
        snapshot ->
            JsonValues.toNode(CollectionProperties.describe(snapshot.collection(collection))));
  }

  /**
   * Sets the given properties and leaves the others; null removes one. Stored documents are neither
   * checked nor changed, and {@code keyOptions} cannot change.
   */
  public void alterCollection(String name, JsonNode properties) {
    QuiverException.guard(
        () ->
            engine
                .store()
                .alterCollection(
                    name,
                    collection ->
                        CollectionProperties.alter(
                            collection.properties(), JsonValues.of(properties), engine)));
  }

  /**
   * Gives a collection another name. The {@code _from} and {@code _to} of edges stay as they are.
   */
  public void renameCollection(String name, String newName) {
    QuiverException.guard(() -> engine.store().renameCollection(name, newName));
  }

  /** Removes all of a collection's documents, and keeps its properties and indexes. */
  public void truncateCollection(String name) {
    QuiverException.guard(() -> new DocumentOperations(engine, null).truncate(name));
  }

  /** Drops a collection with its documents, or fails with error 1942 if a named graph has it. */
  public void dropCollection(String name) {
    QuiverException.guard(() -> engine.store().dropCollection(name));
  }

  /** {@return the named graphs, by name} */
  public List<GraphInfo> graphs() {
    return read(
        snapshot ->
            snapshot.graphs().stream()
                .map(
                    graph ->
                        new GraphInfo(
                            graph.name(),
                            graph.edgeDefinitions().stream()
                                .map(
                                    edges ->
                                        new EdgeDefinition(
                                            edges.collection(), edges.from(), edges.to()))
                                .toList(),
                            graph.orphanCollections()))
                .toList());
  }

  /** Defines a named graph, and creates those of its collections that are missing. */
  public void createGraph(GraphInfo graph) {
    List<GraphDefinition.Edges> edges =
        graph.edgeDefinitions().stream()
            .map(each -> new GraphDefinition.Edges(each.collection(), each.from(), each.to()))
            .toList();
    QuiverException.guard(
        () ->
            engine
                .store()
                .createGraph(new GraphDefinition(graph.name(), edges, graph.orphanCollections())));
  }

  /** Drops a graph's definition, and leaves its collections. */
  public void dropGraph(String name) {
    QuiverException.guard(() -> engine.store().dropGraph(name));
  }

  /**
   * Lets queries call Java code as {@code NAMESPACE::NAME(...)}, until the database is closed. It
   * replaces any function of that name, in whatever case.
   *
   * @param name two or more parts of letters, digits and underscores, joined by {@code ::}
   * @param deterministic whether the result follows from the arguments alone, so that a query may
   *     make fewer calls than it spells out, or make them while it is planned
   * @param body gives anything that could be a bind value. Many threads may call it at once, and
   *     what it throws fails the query with error 1583
   */
  public void createFunction(
      String name,
      boolean deterministic,
      Function<List<JsonNode>, ? extends @Nullable Object> body) {
    QuiverException.guard(
        () ->
            engine
                .functions()
                .register(
                    name,
                    deterministic,
                    arguments ->
                        JsonValues.of(
                            body.apply(arguments.stream().map(JsonValues::toNode).toList()))));
  }

  /** Drops a function made by {@link #createFunction}, or fails with error 1582. */
  public void dropFunction(String name) {
    QuiverException.guard(() -> engine.functions().unregister(name));
  }

  private <T> T read(Function<Snapshot, T> reader) {
    return QuiverException.guard(
        null,
        () -> {
          try (Snapshot snapshot = engine.store().snapshot()) {
            return reader.apply(snapshot);
          }
        });
  }
}
