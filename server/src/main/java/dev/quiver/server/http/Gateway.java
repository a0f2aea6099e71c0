package dev.quiver.server.http;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.state.Databases;
import dev.quiver.server.state.ServedDatabase;
import dev.quiver.server.state.ServerState;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Takes each request through the checks of origin, password and size to its route. */
public final class Gateway extends Handler.Abstract {
  /** What someone without the password may send, and what is read of a body that is refused. */
  private static final int SMALL_BODY = 1 << 16;

  private final Router router;
  private final ServerState state;
  private final Origins origins;
  private final @Nullable Account account;
  private final AtomicLong allowance;
  private final AtomicLong openAllowance = new AtomicLong(256L * SMALL_BODY);

  private record Admitted(Router.Match match, String database) {}

  public Gateway(Router router, ServerState state, Origins origins, @Nullable Account account) {
    this.router = router;
    this.state = state;
    this.origins = origins;
    this.account = account;
    // Parsed JSON takes several times the room of its text.
    allowance =
        new AtomicLong(Math.max(state.limits().bodyBytes(), Runtime.getRuntime().maxMemory() / 16));
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    // A route that is at work is not idle. Reads and writes that stall still time out.
    request.addIdleTimeoutListener(_ -> false);
    Admitted admitted;
    try {
      admitted = admit(request);
    } catch (RuntimeException e) {
      // A connection with unread bytes in it cannot be used again.
      Body unwanted = new Body(request, SMALL_BODY, openAllowance);
      unwanted.gather(
          () -> {
            unwanted.close();
            send(ErrorReplies.reply(e), response, callback);
          });
      return true;
    }
    Router.Kind kind = admitted.match().route().kind();
    if (kind == Router.Kind.UPLOAD) {
      send(run(request, admitted, () -> new byte[0]), response, callback);
      return true;
    }
    Body body =
        kind == Router.Kind.OPEN
            ? new Body(request, SMALL_BODY, openAllowance)
            : new Body(request, state.limits().bodyBytes(), allowance);
    body.gather(
        () -> {
          Reply reply;
          try (body) {
            reply = run(request, admitted, body::content);
          }
          send(reply, response, callback);
        });
    return true;
  }

  private Admitted admit(Request request) {
    List<String> path =
        UrlPaths.segments(Objects.requireNonNullElse(request.getHttpURI().getPath(), ""));
    boolean prefixed = path.size() >= 2 && path.getFirst().equals("_db");
    Router.Match match =
        router.find(request.getMethod(), prefixed ? path.subList(2, path.size()) : path);
    Router.Kind kind = match.route().kind();
    origins.check(request, kind == Router.Kind.OPEN);
    HttpFields headers = request.getHeaders();
    if (kind != Router.Kind.OPEN
        && account != null
        && !account.admits(headers.get("authorization"))) {
      Reply reply =
          Reply.error(401, ErrorCode.FORBIDDEN.number(), "not authorized to execute this request");
      throw new Refusal(
          headers.contains("x-omit-www-authenticate")
              ? reply
              : reply.header("www-authenticate", "Basic realm=\"Quiver\", charset=\"UTF-8\""));
    }
    if (kind == Router.Kind.WRITE || kind == Router.Kind.UPLOAD) {
      state.checkWritable();
    }
    if (headers.contains("x-arango-async", "true") || headers.contains("x-arango-async", "store")) {
      throw new AqlException(
          ErrorCode.NOT_IMPLEMENTED,
          "asynchronous jobs are not supported; leave out the header x-arango-async");
    }
    return new Admitted(match, prefixed ? path.get(1) : Databases.SYSTEM);
  }

  private Reply run(Request request, Admitted admitted, Supplier<byte[]> body) {
    Router.Match match = admitted.match();
    try (HttpCall call =
        new HttpCall(request, match.arguments(), body.get(), admitted.database(), state)) {
      if (match.route().kind() != Router.Kind.OPEN) {
        ServedDatabase _ = call.served();
      }
      return match.route().action().run(call);
    } catch (IOException | RuntimeException | Error e) {
      return ErrorReplies.reply(e);
    }
  }

  static void send(Reply reply, Response response, Callback callback) {
    response.setStatus(reply.status());
    HttpFields.Mutable headers = response.getHeaders();
    headers.put("x-content-type-options", "nosniff");
    headers.put("cache-control", "no-store");
    headers.put("content-security-policy", "default-src 'none'; frame-ancestors 'none'");
    reply.headers().forEach(headers::put);
    Reply.Writer writer = reply.writer();
    if (writer == null) {
      response.write(true, reply.body(), callback);
      return;
    }
    try {
      // Only success closes the stream: a body that is cut short must not look whole.
      OutputStream stream =
          new BufferedOutputStream(Content.Sink.asOutputStream(response), 1 << 16);
      writer.writeTo(stream);
      stream.close();
      callback.succeeded();
    } catch (IOException | RuntimeException | Error e) {
      if (response.isCommitted()) {
        callback.failed(e);
      } else {
        response.reset();
        send(ErrorReplies.reply(e), response, callback);
      }
    }
  }
}
