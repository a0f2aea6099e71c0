package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.Databases;
import dev.quiver.server.state.ServedDatabase;
import dev.quiver.server.state.ServerState;
import java.util.Objects;

/** {@code /_api/database}. */
public final class DatabaseRoutes {
  private DatabaseRoutes() {}

  public static void addTo(Router router) {
    router
        .get("/_api/database", call -> Reply.result(200, fromSystem(call).databases().names()))
        .get("/_api/database/user", call -> Reply.result(200, call.state().databases().names()))
        .get("/_api/database/current", call -> Reply.result(200, describe(call.served())))
        .write("POST", "/_api/database", DatabaseRoutes::create)
        .write(
            "DELETE",
            "/_api/database/*",
            call -> {
              fromSystem(call).drop(call.argument(0));
              return Reply.result(200, true);
            });
  }

  static ServerState fromSystem(HttpCall call) {
    if (!call.served().isSystem()) {
      throw new AqlException(
          ErrorCode.USE_SYSTEM_DATABASE, "operation only allowed in system database");
    }
    return call.state();
  }

  private static Attributes describe(ServedDatabase served) {
    return Attributes.of("id", served.isSystem() ? "1" : Digests.of(Value.of(served.name())))
        .put("name", served.name())
        .put("isSystem", served.isSystem())
        .put("path", Objects.toString(served.folder(), "none"));
  }

  private static Reply create(HttpCall call) {
    Databases databases = fromSystem(call).databases();
    RequestFields body = call.fields(ErrorCode.HTTP_BAD_PARAMETER);
    databases.create(
        new RequestFields(body.object(), ErrorCode.DATABASE_NAME_INVALID).text("name"));
    return Reply.result(201, true);
  }
}
