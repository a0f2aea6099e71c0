package dev.quiver.server.console;

import dev.quiver.engine.OutputFormat;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.route.QueryBody;
import dev.quiver.server.state.QueryRequest;
import dev.quiver.server.state.RunningQuery;

/** A query's whole result as a file. */
final class Download {
  private Download() {}

  static Reply answer(HttpCall call) {
    OutputFormat format =
        switch (call.argument(0)) {
          case "csv" -> OutputFormat.CSV;
          case "json" -> OutputFormat.JSON;
          case "parquet" -> OutputFormat.PARQUET;
          default -> throw new Refusal(400, "a download is csv, json or parquet");
        };
    QueryRequest request = QueryBody.of(call).request(call);
    if (!call.state().queries().inTurn(request::plan).collectionsWritten().isEmpty()) {
      throw new Refusal(400, "a download runs its query again, so the query must not write");
    }
    RunningQuery query = call.state().queries().start(request);
    return Reply.stream(
        200,
        "application/octet-stream",
        stream -> {
          try (query) {
            query.cursor().writeTo(stream, format);
          }
        });
  }
}
