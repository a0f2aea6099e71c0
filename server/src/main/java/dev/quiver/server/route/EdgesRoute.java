package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.engine.QueryOptions;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.state.QueryRequest;
import dev.quiver.server.state.RunningQuery;
import dev.quiver.store.Snapshot;
import java.util.Map;

/** {@code /_api/edges}. */
public final class EdgesRoute {
  private EdgesRoute() {}

  public static void addTo(Router router) {
    router.get("/_api/edges/*", EdgesRoute::read);
  }

  private static Reply read(HttpCall call) {
    String collection = call.argument(0);
    try (Snapshot snapshot = call.documents(collection).snapshot()) {
      if (!snapshot.collection(collection).isEdge()) {
        throw new AqlException(
            ErrorCode.COLLECTION_TYPE_INVALID, "'" + collection + "' is not an edge collection");
      }
    }
    String vertex = call.parameter("vertex");
    if (!vertex.contains("/")) {
      throw new AqlException(
          ErrorCode.DOCUMENT_HANDLE_BAD,
          "illegal document identifier: the parameter 'vertex' has the form collection/key");
    }
    String condition =
        switch (call.parameter("direction")) {
          case "out", "outbound" -> "e._from == @vertex";
          case "in", "inbound" -> "e._to == @vertex";
          case "", "any" -> "e._from == @vertex OR e._to == @vertex";
          default -> throw new Refusal(400, "the parameter 'direction' is any, in or out");
        };
    QueryRequest request =
        new QueryRequest(
            call.served(),
            call.transaction(),
            "FOR e IN @@edges FILTER " + condition + " RETURN e",
            Map.of("@edges", Value.of(collection), "vertex", Value.of(vertex)),
            QueryOptions.defaults(),
            false);
    try (RunningQuery query = call.state().queries().start(request)) {
      return Reply.ok(
          200,
          Attributes.of("edges", query.cursor().toList())
              .put("stats", QueryReports.statistics(query.cursor().statistics())));
    }
  }
}
