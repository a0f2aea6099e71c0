package dev.quiver.server.route;

import static dev.quiver.functions.FunctionCatalog.ARANGODB_VERSION;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.http.Account;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import org.jspecify.annotations.Nullable;

/** Logging in, and what drivers ask about a server when they connect. */
public final class ServerRoutes {
  private ServerRoutes() {}

  public static void addTo(Router router, @Nullable Account account) {
    router
        .add(Router.Kind.OPEN, "POST", "/_open/auth", call -> logIn(call, account))
        .get("/_api/version", ServerRoutes::version)
        .get("/_admin/version", ServerRoutes::version)
        .get("/_api/engine", _ -> Reply.json(200, Attributes.of("name", "rocksdb")))
        .get(
            "/_admin/time",
            _ -> Reply.ok(200, Attributes.of("time", (double) System.currentTimeMillis() / 1000)))
        .get("/_admin/server/role", call -> Reply.ok(200, mode(call).put("role", "SINGLE")))
        .get("/_admin/server/mode", call -> Reply.ok(200, mode(call)))
        .add(
            Router.Kind.OPEN,
            "GET",
            "/_admin/server/availability",
            call -> Reply.ok(200, mode(call)));
  }

  private static Attributes mode(HttpCall call) {
    return Attributes.of("mode", call.state().isReadOnly() ? "readonly" : "default");
  }

  private static Reply version(HttpCall call) {
    Attributes version =
        Attributes.of("server", "arango")
            .put("license", "community")
            .put("version", ARANGODB_VERSION);
    if (call.flag("details", false)) {
      version.put(
          "details",
          Attributes.of("implementation", "quiver")
              .put("server-version", ARANGODB_VERSION)
              .put("license", "community")
              .put("mode", "server")
              .put("role", "SINGLE")
              .put("java-version", Runtime.version().toString()));
    }
    return Reply.json(200, version);
  }

  private static Reply logIn(HttpCall call, @Nullable Account account) {
    if (account == null) {
      return Reply.error(404, 404, "this server has no password, so there is no need to log in");
    }
    RequestFields body = call.fields(ErrorCode.HTTP_BAD_PARAMETER);
    String token = account.logIn(body.text("username"), body.text("password"));
    return token == null
        ? Reply.error(401, 401, "Wrong credentials")
        : Reply.json(200, Attributes.of("jwt", token));
  }
}
