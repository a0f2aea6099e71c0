package dev.quiver.server.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import java.util.List;
import java.util.function.BiFunction;

/** {@code /_api/index}. */
public final class IndexRoutes {
  private IndexRoutes() {}

  public static void addTo(Router router) {
    router
        .get("/_api/index", IndexRoutes::list)
        .write(
            "POST",
            "/_api/index",
            call -> {
              JsonNode index =
                  call.database()
                      .indexes()
                      .create(
                          call.parameter("collection"),
                          call.fields(ErrorCode.BAD_PARAMETER).object());
              return Reply.ok(index.path("isNewlyCreated").asBoolean() ? 201 : 200, index);
            })
        .get("/_api/index/**", call -> Reply.ok(200, named(call, call.database().indexes()::get)))
        .write(
            "DELETE",
            "/_api/index/**",
            call ->
                Reply.ok(
                    200,
                    new Attributes().copy(named(call, call.database().indexes()::drop), "id")));
  }

  private static Reply list(HttpCall call) {
    List<ObjectNode> indexes = call.database().indexes().list(call.parameter("collection"));
    Attributes byId = new Attributes();
    indexes.forEach(index -> byId.put(index.path("id").asText(), index));
    return Reply.ok(200, Attributes.of("indexes", indexes).put("identifiers", byId));
  }

  /** Drivers write the slash of {@code collection/index} as it is or as %2F. */
  private static JsonNode named(HttpCall call, BiFunction<String, String, JsonNode> action) {
    String[] handle = call.argument(0).split("/", 2);
    if (handle.length < 2) {
      throw new Refusal(400, "expecting /_api/index/<collection>/<index>");
    }
    return action.apply(handle[0], handle[1]);
  }
}
