package dev.quiver.server.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.server.console.ConsoleRoutes;
import dev.quiver.server.http.Account;
import dev.quiver.server.http.Gateway;
import dev.quiver.server.http.InProcessClient;
import dev.quiver.server.http.Listener;
import dev.quiver.server.http.Origins;
import dev.quiver.server.http.Router;
import dev.quiver.server.route.BackupRoute;
import dev.quiver.server.route.CollectionRoutes;
import dev.quiver.server.route.CursorRoutes;
import dev.quiver.server.route.DatabaseRoutes;
import dev.quiver.server.route.DocumentRoutes;
import dev.quiver.server.route.EdgesRoute;
import dev.quiver.server.route.ElementRoutes;
import dev.quiver.server.route.GraphRoutes;
import dev.quiver.server.route.ImportRoute;
import dev.quiver.server.route.IndexRoutes;
import dev.quiver.server.route.QueryRoutes;
import dev.quiver.server.route.SearchRoutes;
import dev.quiver.server.route.ServerRoutes;
import dev.quiver.server.route.TransactionRoutes;
import dev.quiver.server.state.ServerLimits;
import dev.quiver.server.state.ServerState;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;

/** A running server. */
public final class Service implements AutoCloseable {
  /** Enough to load and link all classes on the way, and to compile what runs for each row. */
  private static final int WARM_UP_REQUESTS = 20;

  private static final String WARM_UP_QUERY =
"""
{"query": "FOR i IN 1..@n RETURN {i, row: [i / 7, 'text']}", "bindVars": {"n": 50}, "batchSize": 99}\
""";

  private static final int GREETING_MILLISECONDS = 1000;

  private final ServerState state;
  private final Listener listener;
  private final URI uri;
  private boolean closed;

  private Service(ServerState state, Listener listener, URI uri) {
    this.state = state;
    this.listener = listener;
    this.uri = uri;
  }

  /** Serves the database as {@code _system}, and leaves it to the caller to close. */
  public static Service start(Database system, ServerSettings settings) {
    InetSocketAddress address = settings.address();
    Account account = settings.account();
    ServerState state =
        new ServerState(
            system,
            settings.directory(),
            settings.readOnly(),
            account == null ? null : account.user(),
            settings.limits());
    try {
      Origins origins = new Origins(address.getAddress().isLoopbackAddress(), settings.hostNames());
      Listener listener =
          new Listener(
              new Gateway(routes(settings), state, origins, account),
              address,
              settings.tls(),
              settings.limits());
      String host = address.getAddress().getHostAddress();
      return new Service(
          state,
          listener,
          URI.create(
              (settings.tls() == null ? "http://" : "https://")
                  + (host.contains(":") ? "[" + host + "]" : host)
                  + ":"
                  + listener.port()));
    } catch (RuntimeException e) {
      state.close();
      throw e;
    }
  }

  /** Starts the engine's warm-up, and with it that of the way from a request to its reply. */
  public void warmUp(Database served, ServerSettings settings) {
    Internals.startWarmUp(
        served,
        (madeUp, steps) -> {
          steps.accept(this::greet);
          try (ServerState state = new ServerState(madeUp, null, true, null, ServerLimits.DEFAULT);
              InProcessClient client =
                  new InProcessClient(
                      new Gateway(routes(settings), state, new Origins(true, List.of()), null))) {
            for (int request = 0; request < WARM_UP_REQUESTS; request++) {
              steps.accept(() -> client.post("/_api/cursor", WARM_UP_QUERY));
            }
          }
        });
  }

  /** Asks this server for its version, which loads what a connection needs. Any reply will do. */
  private void greet() {
    try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
      socket.setSoTimeout(GREETING_MILLISECONDS);
      socket
          .getOutputStream()
          .write(
              "GET /_api/version HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
                  .getBytes(UTF_8));
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (IOException _) {
      // The first client's connection loads the classes instead.
    }
  }

  private static Router routes(ServerSettings settings) {
    Router router = new Router();
    ServerRoutes.addTo(router, settings.account());
    DatabaseRoutes.addTo(router);
    CursorRoutes.addTo(router);
    QueryRoutes.addTo(router);
    TransactionRoutes.addTo(router);
    CollectionRoutes.addTo(router);
    DocumentRoutes.addTo(router);
    ImportRoute.addTo(router);
    IndexRoutes.addTo(router);
    GraphRoutes.addTo(router);
    ElementRoutes.addTo(router);
    EdgesRoute.addTo(router);
    SearchRoutes.addTo(router, settings.modelDirectory());
    BackupRoute.addTo(router, settings.backupDirectory());
    ConsoleRoutes.addTo(router);
    return router;
  }

  public URI uri() {
    return uri;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (state) {
        listener.stop(state::cancelAll);
      }
    }
  }
}
