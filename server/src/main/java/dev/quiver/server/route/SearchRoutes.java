package dev.quiver.server.route;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Analyzers;
import dev.quiver.engine.Views;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code /_api/view} and {@code /_api/analyzer}. */
public final class SearchRoutes {
  private static final String VIEW = "/_api/view/*";

  private SearchRoutes() {}

  /** Analyzers may read files only in the given folder, and without one, none. */
  public static void addTo(Router router, @Nullable Path modelDirectory) {
    router
        .get(
            "/_api/view",
            call ->
                Reply.result(200, views(call).list().stream().map(SearchRoutes::summary).toList()))
        .write("POST", "/_api/view", call -> Reply.json(201, views(call).create(definition(call))))
        .get(VIEW, call -> Reply.ok(200, summary(views(call).get(name(call)))))
        .get(VIEW + "/properties", call -> Reply.ok(200, views(call).get(name(call))))
        .write(
            "PUT",
            VIEW + "/properties",
            call -> Reply.json(200, views(call).replace(name(call), definition(call))))
        .write(
            "PATCH",
            VIEW + "/properties",
            call -> Reply.json(200, views(call).update(name(call), definition(call))))
        .write(
            "PUT",
            VIEW + "/rename",
            call ->
                Reply.json(
                    200,
                    views(call)
                        .rename(name(call), call.fields(ErrorCode.BAD_PARAMETER).text("name"))))
        .write(
            "DELETE",
            VIEW,
            call -> {
              views(call).drop(name(call));
              return Reply.result(200, true);
            })
        .get("/_api/analyzer", call -> Reply.result(200, call.database().analyzers().list()))
        .write("POST", "/_api/analyzer", call -> createAnalyzer(call, modelDirectory))
        .get(
            "/_api/analyzer/*",
            call -> Reply.ok(200, call.database().analyzers().get(call.argument(0))))
        .write(
            "DELETE",
            "/_api/analyzer/*",
            call -> {
              JsonNode dropped = call.database().analyzers().get(call.argument(0));
              call.database().analyzers().drop(call.argument(0), call.flag("force", false));
              return Reply.ok(200, new Attributes().copy(dropped, "name"));
            });
  }

  private static Reply createAnalyzer(HttpCall call, @Nullable Path modelDirectory) {
    Analyzers analyzers = call.database().analyzers();
    List<JsonNode> before = analyzers.list();
    JsonNode created = analyzers.confinedTo(modelDirectory).create(definition(call));
    return Reply.json(
        before.stream().anyMatch(each -> each.path("name").equals(created.path("name")))
            ? 200
            : 201,
        created);
  }

  private static Views views(HttpCall call) {
    return call.database().views();
  }

  private static JsonNode definition(HttpCall call) {
    return JsonValues.toNode(call.fields(ErrorCode.BAD_PARAMETER).object());
  }

  /** The name of the view that the path names by its name or its id. */
  private static String name(HttpCall call) {
    String given = call.argument(0);
    return views(call).list().stream()
        .filter(view -> view.path("id").asText().equals(given))
        .map(view -> view.path("name").asText())
        .findAny()
        .orElse(given);
  }

  private static Attributes summary(JsonNode view) {
    return new Attributes().copy(view, "id", "globallyUniqueId", "name", "type");
  }
}
