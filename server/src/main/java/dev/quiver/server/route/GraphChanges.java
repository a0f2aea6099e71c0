package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.json.RequestFields;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.GraphDefinition.Edges;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.encoding.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Changes named graphs by ArangoDB's rules: an edge collection has the same ends in every graph,
 * and a vertex collection that loses its last edge definition stays as an orphan. Its user holds
 * {@link #LOCK} throughout.
 */
final class GraphChanges {
  static final Object LOCK = new Object();

  private final Store store;
  private final List<GraphDefinition> graphs;

  GraphChanges(HttpCall call) {
    store = call.served().engine().store();
    graphs = all(call);
  }

  static List<GraphDefinition> all(HttpCall call) {
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      return snapshot.graphs();
    }
  }

  static Edges edges(Value definition) {
    RequestFields fields =
        new RequestFields(
            definition instanceof ObjectValue object ? object : ObjectValue.EMPTY,
            ErrorCode.GRAPH_CREATE_MALFORMED_EDGE_DEFINITION);
    return new Edges(fields.text("collection"), ends(fields, "from"), ends(fields, "to"));
  }

  static Edges find(GraphDefinition graph, String collection) {
    return graph.edgeDefinitions().stream()
        .filter(each -> each.collection().equals(collection))
        .findAny()
        .orElseThrow(
            () ->
                new AqlException(
                    ErrorCode.GRAPH_EDGE_COLLECTION_NOT_USED,
                    "edge collection '"
                        + collection
                        + "' is not used in graph '"
                        + graph.name()
                        + "'"));
  }

  static void checkVertexCollection(GraphDefinition graph, String collection, ErrorCode code) {
    if (!graph.vertexCollections().contains(collection)) {
      throw new Refusal(
          404,
          code,
          "vertex collection '" + collection + "' is not part of graph '" + graph.name() + "'");
    }
  }

  void create(String name, List<Edges> edges, List<String> orphans) {
    if (graphs.stream().noneMatch(graph -> graph.name().equals(name))) {
      edges.forEach(each -> checkAgrees(each, 409));
    }
    store.createGraph(tidy(name, edges, orphans));
  }

  void drop(GraphDefinition graph, boolean withCollections) {
    store.dropGraph(graph.name());
    if (withCollections) {
      Stream.concat(graph.edgeCollections().stream(), graph.vertexCollections().stream())
          .forEach(this::dropIfUnused);
    }
  }

  void addVertices(GraphDefinition graph, String collection) {
    if (graph.vertexCollections().contains(collection)) {
      throw new AqlException(
          graph.orphanCollections().contains(collection)
              ? ErrorCode.GRAPH_COLLECTION_USED_IN_ORPHANS
              : ErrorCode.GRAPH_COLLECTION_USED_IN_EDGE_DEF,
          "collection '" + collection + "' is already part of graph '" + graph.name() + "'");
    }
    save(tidy(graph.name(), graph.edgeDefinitions(), with(graph.orphanCollections(), collection)));
  }

  void removeVertices(GraphDefinition graph, String collection, boolean drop) {
    checkVertexCollection(graph, collection, ErrorCode.GRAPH_VERTEX_COL_DOES_NOT_EXIST);
    if (!graph.orphanCollections().contains(collection)) {
      throw new AqlException(
          ErrorCode.GRAPH_NOT_IN_ORPHAN_COLLECTION,
          "collection '" + collection + "' is not in the list of orphan collections");
    }
    save(
        tidy(
            graph.name(), graph.edgeDefinitions(), without(graph.orphanCollections(), collection)));
    if (drop) {
      dropIfUnused(collection);
    }
  }

  void addEdges(GraphDefinition graph, Edges edges) {
    if (graph.edgeCollections().contains(edges.collection())) {
      throw new AqlException(
          ErrorCode.GRAPH_COLLECTION_MULTI_USE,
          "graph '" + graph.name() + "' already has a definition for '" + edges.collection() + "'");
    }
    checkAgrees(edges, 400);
    save(tidy(graph.name(), with(graph.edgeDefinitions(), edges), graph.orphanCollections()));
  }

  void replaceEdges(GraphDefinition graph, Edges edges) {
    Edges _ = find(graph, edges.collection());
    for (GraphDefinition each : graphs) {
      if (each.edgeCollections().contains(edges.collection())) {
        save(
            tidy(
                each.name(),
                each.edgeDefinitions().stream()
                    .map(old -> old.collection().equals(edges.collection()) ? edges : old)
                    .toList(),
                each.vertexCollections()));
      }
    }
  }

  void removeEdges(GraphDefinition graph, String collection, boolean drop) {
    save(
        tidy(
            graph.name(),
            without(graph.edgeDefinitions(), find(graph, collection)),
            graph.vertexCollections()));
    if (drop) {
      dropIfUnused(collection);
    }
  }

  private void checkAgrees(Edges edges, int status) {
    for (GraphDefinition graph : graphs) {
      for (Edges other : graph.edgeDefinitions()) {
        if (other.collection().equals(edges.collection())
            && !(Set.copyOf(other.from()).equals(Set.copyOf(edges.from()))
                && Set.copyOf(other.to()).equals(Set.copyOf(edges.to())))) {
          throw new Refusal(
              status,
              ErrorCode.GRAPH_COLLECTION_USE_IN_MULTI_GRAPHS,
              "edge collection '"
                  + edges.collection()
                  + "' is already used with other ends in graph '"
                  + graph.name()
                  + "'");
        }
      }
    }
  }

  /** Checks all before it creates the missing collections. */
  private void save(GraphDefinition graph) {
    Map<String, CollectionType> missing = new LinkedHashMap<>();
    graph.vertexCollections().forEach(name -> missing.put(name, CollectionType.DOCUMENT));
    graph.edgeCollections().forEach(name -> missing.put(name, CollectionType.EDGE));
    try (Snapshot snapshot = store.snapshot()) {
      for (CollectionSnapshot existing : snapshot.collections()) {
        if (missing.remove(existing.name()) == CollectionType.EDGE && !existing.isEdge()) {
          throw new AqlException(
              ErrorCode.GRAPH_EDGE_DEFINITION_IS_DOCUMENT,
              "'" + existing.name() + "' is not an edge collection");
        }
      }
    }
    missing.keySet().forEach(Names::checkCollection);
    missing.forEach(store::createCollection);
    store.putEntry(GraphDefinition.KIND, graph.name(), graph.toValue());
  }

  private void dropIfUnused(String collection) {
    try (Snapshot snapshot = store.snapshot()) {
      if (snapshot.findCollection(collection) != null
          && snapshot.graphs().stream().noneMatch(graph -> graph.uses(collection))) {
        store.dropCollection(collection);
      }
    }
  }

  /** A graph whose orphans are those of the vertex collections that no edge definition names. */
  private static GraphDefinition tidy(String name, List<Edges> edges, List<String> vertices) {
    List<String> connected = new GraphDefinition(name, edges, List.of()).vertexCollections();
    return new GraphDefinition(
        name,
        edges,
        vertices.stream().filter(each -> !connected.contains(each)).distinct().sorted().toList());
  }

  private static List<String> ends(RequestFields definition, String side) {
    if (!(definition.get(side) instanceof ArrayValue names) || names.size() == 0) {
      throw definition.wrong(side, "an array of one or more collection names");
    }
    return definition.texts(side).stream().distinct().sorted().toList();
  }

  private static <T> List<T> with(List<T> list, T element) {
    return Stream.concat(list.stream(), Stream.of(element)).toList();
  }

  private static <T> List<T> without(List<T> list, T element) {
    return list.stream().filter(each -> !each.equals(element)).toList();
  }
}
