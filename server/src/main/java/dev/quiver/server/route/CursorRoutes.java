package dev.quiver.server.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.engine.Internals;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.Cursors;
import dev.quiver.server.state.OpenCursor;
import dev.quiver.server.state.OpenCursor.Batch;
import dev.quiver.server.state.QueryRequest;
import dev.quiver.server.state.RunningQuery;
import dev.quiver.server.state.ServerState;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;

/** {@code /_api/cursor}. */
public final class CursorRoutes {
  private static final String ARROW = "application/vnd.apache.arrow.stream";
  private static final int BATCH_SIZE = 1000;
  private static final Duration TTL = Duration.ofSeconds(30);

  private CursorRoutes() {}

  public static void addTo(Router router) {
    router
        .read("POST", "/_api/cursor", CursorRoutes::create)
        .read(
            "PUT DELETE",
            "/_api/cursor",
            call ->
                Reply.error(400, 400, "expecting " + call.method() + " /_api/cursor/<cursor-id>"))
        .read("POST PUT", "/_api/cursor/*", call -> fetch(call, 0))
        .read("POST", "/_api/cursor/*/*", call -> fetch(call, batchNumber(call.argument(1))))
        .read(
            "DELETE",
            "/_api/cursor/*",
            call -> {
              Cursors cursors = call.state().cursors();
              cursors.close(cursors.get(call.served(), call.argument(0)));
              return Reply.ok(202, Attributes.of("id", call.argument(0)));
            });
  }

  private static Reply create(HttpCall call) {
    QueryBody body = QueryBody.of(call);
    return open(call, body, body.request(call));
  }

  /** Runs the request that was made from the body, and answers with its first batch. */
  public static Reply open(HttpCall call, QueryBody body, QueryRequest request) {
    RequestFields options = body.options();
    long batchSize = (long) options.amount("batchSize", BATCH_SIZE);
    if (batchSize == 0) {
      throw options.wrong("batchSize", "a number of at least 1");
    }
    Duration ttl = options.seconds("ttl", TTL);
    OpenCursor.Settings settings =
        new OpenCursor.Settings(
            batchSize,
            ttl.isZero() ? TTL : ttl,
            options.flag("count", false) && !request.streamed(),
            options.flag("allowRetry", false),
            body.profile());
    ServerState state = call.state();
    RunningQuery query = state.queries().start(request);
    if (call.accepts(ARROW)) {
      return Reply.stream(201, ARROW, stream -> writeArrow(query, stream));
    }
    OpenCursor cursor = new OpenCursor(query, settings);
    return answer(201, cursor, state.cursors().begin(cursor));
  }

  private static long batchNumber(String text) {
    if (!text.matches("[1-9]\\d{0,17}")) {
      throw new Refusal(400, "a batch's id is a positive number, not '" + text + "'");
    }
    return Long.parseLong(text);
  }

  private static Reply fetch(HttpCall call, long number) {
    ServerState state = call.state();
    OpenCursor cursor = state.cursors().get(call.served(), call.argument(0));
    Supplier<Batch> fetch = () -> state.cursors().fetch(cursor, number);
    return answer(
        200,
        cursor,
        cursor.query().request().streamed() ? state.queries().inTurn(fetch) : fetch.get());
  }

  private static Reply answer(int status, OpenCursor cursor, Batch batch) {
    RunningQuery query = cursor.query();
    Attributes rest = Attributes.of("hasMore", batch.hasMore());
    if (batch.hasMore() || batch.kept()) {
      rest.put("id", query.id());
    }
    if (batch.hasMore()) {
      rest.put("nextBatchId", Long.toString(batch.number() + 1));
    }
    if (cursor.settings().count()) {
      rest.put("count", Internals.execution(query.cursor()).rowCount());
    }
    if (!batch.hasMore() || !query.request().streamed()) {
      rest.put("extra", QueryReports.extra(query, cursor.settings().profile()));
    }
    String attributes =
        Json.write(rest.put("cached", false).put("error", false).put("code", status).build());
    List<byte[]> pieces = new ArrayList<>();
    pieces.add("{\"result\":".getBytes(UTF_8));
    pieces.addAll(batch.rows().pieces());
    pieces.add(("," + attributes.substring(1)).getBytes(UTF_8));
    return Reply.jsonPieces(status, pieces, batch.kept() ? () -> {} : batch.rows()::close);
  }

  /**
   * The columns' types follow from all rows, so a query that fails does so before the first byte.
   */
  private static void writeArrow(RunningQuery query, OutputStream stream) throws IOException {
    try (query;
        BufferAllocator allocator = new RootAllocator();
        ArrowReader batches = query.cursor().toArrow(allocator)) {
      // Closing this writer would close the stream; end() writes all there is to write.
      ArrowStreamWriter writer = new ArrowStreamWriter(batches.getVectorSchemaRoot(), null, stream);
      writer.start();
      while (batches.loadNextBatch()) {
        writer.writeBatch();
      }
      writer.end();
    }
  }
}
