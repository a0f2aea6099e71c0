package dev.quiver.server.console;

import dev.quiver.engine.Catalog;
import dev.quiver.frontend.parser.Keywords;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.json.Attributes;
import dev.quiver.store.Snapshot;

/** What the side panel lists and the editor completes. */
final class Overview {
  private Overview() {}

  static Reply catalog(HttpCall call) {
    Catalog catalog = call.database().catalog();
    return Reply.json(
        200,
        Attributes.of("collections", catalog.collections())
            .put("graphs", catalog.graphs())
            .put("readOnly", call.state().isReadOnly()));
  }

  static Reply language(HttpCall call) {
    return Reply.json(
        200,
        Attributes.of("keywords", Keywords.ALL)
            .put("functions", call.served().engine().functions().names())
            .put("descriptions", FunctionCatalog.descriptions()));
  }

  /** Each path as a list of steps. Unlike {@link #attributes}, it reads no document. */
  static Reply paths(HttpCall call) {
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      return Reply.json(200, snapshot.collection(call.argument(0)).paths());
    }
  }

  static Reply attributes(HttpCall call) {
    Catalog catalog = call.database().catalog();
    return Reply.json(200, call.state().queries().inTurn(() -> catalog.describe(call.argument(0))));
  }
}
