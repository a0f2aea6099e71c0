package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Snapshot;
import dev.quiver.store.encoding.Names;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The routes of {@code /_api/gharial} that define graphs. */
public final class GraphRoutes {
  private static final String GRAPH = "/_api/gharial/*";

  private GraphRoutes() {}

  private interface Change {
    void apply(HttpCall call, GraphChanges changes, GraphDefinition graph);
  }

  public static void addTo(Router router) {
    router
        .get(
            "/_api/gharial",
            call ->
                Reply.ok(
                    200,
                    Attributes.of(
                        "graphs",
                        GraphChanges.all(call).stream().map(GraphRoutes::describe).toList())))
        .write("POST", "/_api/gharial", GraphRoutes::create)
        .get(GRAPH, call -> answer(200, graph(call, call.argument(0))))
        .write("DELETE", GRAPH, GraphRoutes::drop)
        .get(GRAPH + "/vertex", call -> names(graph(call, call.argument(0)).vertexCollections()))
        .get(GRAPH + "/edge", call -> names(graph(call, call.argument(0)).edgeCollections()))
        .write(
            "POST",
            GRAPH + "/vertex",
            change(
                201,
                (call, changes, graph) ->
                    changes.addVertices(
                        graph, call.fields(ErrorCode.BAD_PARAMETER).text("collection"))))
        .write(
            "DELETE",
            GRAPH + "/vertex/*",
            change(
                200,
                (call, changes, graph) ->
                    changes.removeVertices(
                        graph, call.argument(1), call.flag("dropCollection", false))))
        .write(
            "POST",
            GRAPH + "/edge",
            change(
                201,
                (call, changes, graph) -> changes.addEdges(graph, GraphChanges.edges(call.json()))))
        .write("PUT", GRAPH + "/edge/*", change(201, GraphRoutes::replaceEdges))
        .write(
            "DELETE",
            GRAPH + "/edge/*",
            change(
                201,
                (call, changes, graph) ->
                    changes.removeEdges(
                        graph,
                        call.argument(1),
                        call.flag("dropCollections", call.flag("dropCollection", false)))));
  }

  static GraphDefinition graph(HttpCall call, String name) {
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      return snapshot.graph(name);
    }
  }

  private static Router.Action change(int synced, Change change) {
    return call -> {
      int status = status(call, synced);
      synchronized (GraphChanges.LOCK) {
        change.apply(call, new GraphChanges(call), graph(call, call.argument(0)));
        return answer(status, graph(call, call.argument(0)));
      }
    };
  }

  private static Reply create(HttpCall call) {
    RequestFields body = call.fields(ErrorCode.GRAPH_CREATE_MISSING_NAME);
    String name = body.text("name");
    byte[] key = name.getBytes(StandardCharsets.UTF_8);
    if (key.length > 0 && !Names.isKey(key, 0, key.length)) {
      // In ArangoDB, a graph is a document with its name as the key.
      throw Names.illegalKey(Value.of(name));
    }
    if (body.has("edgeDefinitions") && !(body.get("edgeDefinitions") instanceof ArrayValue)) {
      throw new AqlException(
          ErrorCode.GRAPH_CREATE_MALFORMED_EDGE_DEFINITION,
          "expecting an array for 'edgeDefinitions'");
    }
    List<Value> edges =
        body.get("edgeDefinitions") instanceof ArrayValue array ? array.elements() : List.of();
    int status = status(call, 201);
    synchronized (GraphChanges.LOCK) {
      new GraphChanges(call)
          .create(
              name,
              edges.stream().map(GraphChanges::edges).toList(),
              new RequestFields(body.object(), ErrorCode.GRAPH_CREATE_MALFORMED_ORPHAN_LIST)
                  .texts("orphanCollections"));
      return answer(status, graph(call, name));
    }
  }

  private static Reply drop(HttpCall call) {
    int status = status(call, 200);
    synchronized (GraphChanges.LOCK) {
      new GraphChanges(call)
          .drop(graph(call, call.argument(0)), call.flag("dropCollections", false));
    }
    return Reply.ok(status, Attributes.of("removed", true));
  }

  private static void replaceEdges(HttpCall call, GraphChanges changes, GraphDefinition graph) {
    GraphDefinition.Edges old = GraphChanges.find(graph, call.argument(1));
    GraphDefinition.Edges edges = GraphChanges.edges(call.json());
    if (!edges.collection().equals(old.collection())) {
      throw new AqlException(
          ErrorCode.GRAPH_EDGE_COLLECTION_NOT_USED,
          "the path names '" + old.collection() + "' and the body '" + edges.collection() + "'");
    }
    changes.replaceEdges(graph, edges);
  }

  /**
   * A definition is always on the disk before the answer; ArangoDB's status tells only whether that
   * was asked for.
   */
  private static int status(HttpCall call, int synced) {
    return call.flag("waitForSync", false) ? synced : 202;
  }

  private static Reply names(List<String> collections) {
    return Reply.ok(200, Attributes.of("collections", collections.stream().sorted().toList()));
  }

  private static Reply answer(int status, GraphDefinition graph) {
    ObjectValue described = describe(graph);
    return DocumentCall.tagged(Reply.ok(status, Attributes.of("graph", described)), described);
  }

  private static ObjectValue describe(GraphDefinition graph) {
    return Attributes.of("_key", graph.name())
        .put("_id", "_graphs/" + graph.name())
        .put("_rev", Digests.of(graph.toValue()))
        .put("name", graph.name())
        .putAll(graph.toValue())
        .build();
  }
}
