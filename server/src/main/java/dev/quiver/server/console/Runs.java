package dev.quiver.server.console;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.route.CursorRoutes;
import dev.quiver.server.route.QueryBody;
import dev.quiver.server.state.QueryRequest;
import dev.quiver.server.state.RunningQuery;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Opens cursors under a name that the page chooses. A cursor's own id arrives only with its first
 * rows, too late to cancel by.
 */
final class Runs {
  private final Map<String, QueryRequest> requests = new ConcurrentHashMap<>();

  Reply start(HttpCall call) {
    QueryBody body = QueryBody.of(call);
    QueryRequest request = body.request(call);
    String name = call.argument(0);
    if (requests.putIfAbsent(name, request) != null) {
      throw new Refusal(409, "a query named '" + name + "' is running already");
    }
    try {
      return CursorRoutes.open(call, body, request);
    } finally {
      requests.remove(name);
    }
  }

  /** Does nothing if the query has ended or not yet begun. */
  Reply cancel(HttpCall call) {
    QueryRequest request = requests.get(call.argument(0));
    call.state().queries().running(call.served()::equals).stream()
        .filter(query -> query.request() == request)
        .forEach(RunningQuery::cancel);
    return Reply.ok(200, ObjectValue.EMPTY);
  }
}
