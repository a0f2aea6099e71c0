package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.TransactionOptions;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.RunningQuery;
import dev.quiver.server.state.StreamTransaction;
import dev.quiver.server.state.StreamTransaction.Status;
import dev.quiver.store.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /_api/transaction}. */
public final class TransactionRoutes {
  private static final Duration LOCK_TIMEOUT = Duration.ofMinutes(15);
  private static final Duration NO_TIMEOUT = Duration.ofDays(365);

  private TransactionRoutes() {}

  public static void addTo(Router router) {
    router
        .read("POST", "/_api/transaction/begin", TransactionRoutes::begin)
        .read(
            "POST",
            "/_api/transaction",
            _ -> {
              throw new AqlException(
                  ErrorCode.NOT_IMPLEMENTED,
                  "JavaScript transactions are not supported; use a stream transaction");
            })
        .get(
            "/_api/transaction",
            call ->
                Reply.json(
                    200,
                    Attributes.of(
                        "transactions",
                        call.state().transactions().running(call.served()::equals).stream()
                            .map(
                                each ->
                                    Attributes.of("id", each.id())
                                        .put("state", each.status().label()))
                            .toList())))
        .read(
            "PUT DELETE",
            "/_api/transaction",
            call ->
                Reply.error(
                    400, 400, "expecting " + call.method() + " /_api/transaction/<transaction-id>"))
        .get("/_api/transaction/*", call -> status(200, named(call)))
        .read("PUT", "/_api/transaction/*", call -> end(call, Status.COMMITTED))
        .read("DELETE", "/_api/transaction/*", call -> end(call, Status.ABORTED));
  }

  private static Reply begin(HttpCall call) {
    RequestFields body = call.fields(ErrorCode.BAD_PARAMETER);
    if (!body.has("collections")) {
      throw body.wrong("collections", "an object");
    }
    RequestFields collections = body.nested("collections");
    List<String> write = collections.texts("write");
    List<String> exclusive = collections.texts("exclusive");
    if (!write.isEmpty() || !exclusive.isEmpty()) {
      call.state().checkWritable();
    }
    Set<String> declared =
        Stream.of(collections.texts("read"), write, exclusive)
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    try (Snapshot snapshot = call.served().engine().store().snapshot()) {
      for (String name : declared) {
        if (snapshot.findCollection(name) == null
            && !snapshot.entries(Snapshot.VIEWS).containsKey(name)) {
          throw Snapshot.noCollection(name);
        }
      }
    }
    Duration timeout = body.seconds("lockTimeout", LOCK_TIMEOUT);
    TransactionOptions options =
        TransactionOptions.defaults()
            .withWrite(write)
            .withExclusive(exclusive)
            .withWaitForSync(body.flag("waitForSync", false))
            .withLockTimeout(timeout.isZero() ? NO_TIMEOUT : timeout);
    boolean implicit = body.flag("allowImplicit", collections.flag("allowImplicit", true));
    return status(
        201, call.state().transactions().begin(call.served(), options, implicit ? null : declared));
  }

  private static Reply end(HttpCall call, Status wanted) {
    StreamTransaction transaction = named(call);
    if (wanted == Status.ABORTED) {
      call.state().queries().running(call.served()::equals).stream()
          .filter(query -> query.request().transaction() == transaction)
          .forEach(RunningQuery::cancel);
    }
    if (!call.state().transactions().end(transaction, wanted)) {
      throw new AqlException(
          ErrorCode.TRANSACTION_DISALLOWED_OPERATION,
          "transaction " + transaction.id() + " was already " + transaction.status().label());
    }
    return status(200, transaction);
  }

  private static StreamTransaction named(HttpCall call) {
    return call.state().transactions().get(call.served(), call.argument(0));
  }

  private static Reply status(int code, StreamTransaction transaction) {
    return Reply.result(
        code, Attributes.of("id", transaction.id()).put("status", transaction.status().label()));
  }
}
