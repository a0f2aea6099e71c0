package dev.quiver.server.route;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.internal.CollectionProperties;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.QueryRequest;
import dev.quiver.server.state.RunningQuery;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.List;
import java.util.Map;

/** {@code /_api/collection}. */
public final class CollectionRoutes {
  private static final String PATH = "/_api/collection/*";

  private CollectionRoutes() {}

  private interface Action {
    Attributes run(HttpCall call, CollectionSnapshot collection);
  }

  public static void addTo(Router router) {
    router
        .get("/_api/collection", CollectionRoutes::list)
        .write("POST", "/_api/collection", CollectionRoutes::create)
        .read(
            "PUT DELETE",
            "/_api/collection",
            call ->
                Reply.error(
                    400, 400, "expecting " + call.method() + " /_api/collection/<collection-name>"))
        .get(PATH, on((_, collection) -> summary(collection)))
        .write("DELETE", PATH, on(CollectionRoutes::drop))
        .get(PATH + "/properties", on((_, collection) -> properties(collection)))
        .write("PUT", PATH + "/properties", on(CollectionRoutes::alter))
        .get(
            PATH + "/count",
            on((_, collection) -> properties(collection).put("count", collection.count())))
        .get(PATH + "/figures", on(CollectionRoutes::figures))
        .get(
            PATH + "/revision",
            on(
                (call, collection) ->
                    properties(collection).put("revision", revision(call, collection))))
        .get(PATH + "/checksum", on(CollectionRoutes::checksum))
        .write("PUT", PATH + "/truncate", on(CollectionRoutes::truncate))
        .write("PUT", PATH + "/rename", on(CollectionRoutes::rename))
        .write(
            "PUT",
            PATH + "/compact",
            on(
                (call, collection) -> {
                  call.served().engine().store().compact(collection.name());
                  return summary(collection);
                }))
        .read(
            "PUT",
            PATH + "/load",
            on((_, collection) -> summary(collection).put("count", collection.count())))
        .read("PUT", PATH + "/unload", on((_, collection) -> summary(collection)))
        .read("PUT", PATH + "/loadIndexesIntoMemory", on((_, _) -> Attributes.of("result", true)))
        .read(
            "PUT",
            PATH + "/recalculateCount",
            on((_, collection) -> Attributes.of("result", true).put("count", collection.count())))
        .get(PATH + "/shards", on(CollectionRoutes::clusterOnly))
        .read("PUT", PATH + "/responsibleShard", on(CollectionRoutes::clusterOnly))
        .get(
            "/_api/key-generators",
            _ ->
                Reply.json(
                    200,
                    Attributes.of(
                        "keyGenerators",
                        List.of("traditional", "autoincrement", "uuid", "padded"))));
  }

  /** Gives the action the collection that the path names by its name or its id. */
  private static Router.Action on(Action action) {
    return call -> {
      String name = call.argument(0);
      try (Snapshot snapshot = call.documents(name).snapshot()) {
        CollectionSnapshot collection =
            snapshot.collections().stream()
                .filter(each -> id(each).equals(name))
                .findAny()
                .orElseGet(() -> snapshot.collection(name));
        return Reply.ok(200, action.run(call, collection));
      }
    };
  }

  private static Reply list(HttpCall call) {
    boolean excludeSystem = call.flag("excludeSystem", false);
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      return Reply.result(
          200,
          snapshot.collections().stream()
              .filter(each -> !(excludeSystem && isSystem(each.name())))
              .map(CollectionRoutes::summary)
              .toList());
    }
  }

  private static Reply create(HttpCall call) {
    RequestFields body = call.fields(ErrorCode.BAD_PARAMETER);
    String name = newName(body, body.flag("isSystem", false));
    call.database()
        .catalog()
        .createCollection(name, JsonValues.toNode(kept(body).copy(body.object(), "type").build()));
    return Reply.ok(200, current(call, name));
  }

  private static Attributes alter(HttpCall call, CollectionSnapshot collection) {
    call.database()
        .catalog()
        .alterCollection(
            collection.name(),
            JsonValues.toNode(kept(call.fields(ErrorCode.BAD_PARAMETER)).build()));
    return current(call, collection.name());
  }

  private static Attributes rename(HttpCall call, CollectionSnapshot collection) {
    String name = newName(call.fields(ErrorCode.BAD_PARAMETER), false);
    if (isSystem(collection.name())) {
      throw new AqlException(ErrorCode.FORBIDDEN, "a system collection cannot be renamed");
    }
    if (!name.equals(collection.name())) {
      call.database().catalog().renameCollection(collection.name(), name);
    }
    return current(call, name);
  }

  private static Attributes drop(HttpCall call, CollectionSnapshot collection) {
    if (isSystem(collection.name()) && !call.flag("isSystem", false)) {
      throw new AqlException(
          ErrorCode.FORBIDDEN, "a system collection is dropped only with isSystem=true");
    }
    call.database().catalog().dropCollection(collection.name());
    return Attributes.of("id", id(collection));
  }

  private static Attributes truncate(HttpCall call, CollectionSnapshot collection) {
    WriteOptions options =
        WriteOptions.of(Attributes.of("waitForSync", call.flag("waitForSync", false)).build());
    call.documents(collection.name())
        .write(
            collection.name(),
            options,
            modifier -> {
              modifier.writer().truncate();
              return new WriteResult(null, null);
            });
    return summary(collection);
  }

  private static Attributes figures(HttpCall call, CollectionSnapshot collection) {
    Attributes figures =
        Attributes.of(
                "indexes",
                Attributes.of("count", call.database().indexes().list(collection.name()).size()))
            .put("cacheInUse", false);
    if (call.flag("details", false)) {
      figures.put("engine", Attributes.of("documents", collection.count()));
    }
    return properties(collection).put("count", collection.count()).put("figures", figures);
  }

  private static Attributes checksum(HttpCall call, CollectionSnapshot collection) {
    String parts =
        "[d._key"
            + (collection.isEdge() ? ", d._from, d._to" : "")
            + (call.flag("withRevisions", false) ? ", d._rev" : "")
            + (call.flag("withData", false) ? ", UNSET(d, '_id', '_rev')]" : "]");
    return summary(collection)
        .put("checksum", digest(call, collection, parts))
        .put("revision", revision(call, collection));
  }

  private static String revision(HttpCall call, CollectionSnapshot collection) {
    return digest(call, collection, "[d._key, d._rev]");
  }

  /** A sum, as the order of the documents must not matter. */
  private static String digest(HttpCall call, CollectionSnapshot collection, String parts) {
    QueryRequest request =
        new QueryRequest(
            call.served(),
            call.transaction(),
            "FOR d IN @@collection RETURN HASH(" + parts + ")",
            Map.of("@collection", Value.of(collection.name())),
            QueryOptions.defaults(),
            true);
    try (RunningQuery query = call.state().queries().start(request)) {
      return Long.toUnsignedString(query.cursor().stream().mapToLong(JsonNode::asLong).sum());
    }
  }

  private static Attributes clusterOnly(HttpCall call, CollectionSnapshot collection) {
    throw new AqlException(
        ErrorCode.NOT_IMPLEMENTED,
        collection.name() + " has no shards, as this server is not part of a cluster");
  }

  private static String newName(RequestFields body, boolean system) {
    String name = new RequestFields(body.object(), ErrorCode.ILLEGAL_NAME).text("name");
    if (isSystem(name) && !system) {
      throw new AqlException(
          ErrorCode.ILLEGAL_NAME,
          "illegal name: only a collection created with isSystem may start with an underscore");
    }
    return name;
  }

  /** Drivers send attributes of older releases and of clusters, which ArangoDB ignores too. */
  private static Attributes kept(RequestFields body) {
    return new Attributes()
        .copy(
            body.object(),
            body.object().toMap().keySet().stream()
                .filter(CollectionProperties::isKept)
                .toArray(String[]::new));
  }

  private static Attributes current(HttpCall call, String name) {
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      return properties(snapshot.collection(name));
    }
  }

  private static Attributes summary(CollectionSnapshot collection) {
    return Attributes.of("id", id(collection))
        .put("name", collection.name())
        .put("status", 3)
        .put("type", collection.isEdge() ? 3 : 2)
        .put("isSystem", isSystem(collection.name()))
        .put("globallyUniqueId", "c" + id(collection));
  }

  private static Attributes properties(CollectionSnapshot collection) {
    return summary(collection)
        .put("statusString", "loaded")
        .put("writeConcern", 1)
        .put("syncByRevision", true)
        .putAll(CollectionProperties.describe(collection));
  }

  private static String id(CollectionSnapshot collection) {
    return Long.toString(collection.id());
  }

  private static boolean isSystem(String name) {
    return name.startsWith("_");
  }
}
