package dev.quiver.server.http;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.state.ServerLimits;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http2.HTTP2Cipher;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Jetty on one port, speaking HTTP/1.1 and HTTP/2, with or without TLS. */
public final class Listener {
  private static final int MAX_CONNECTIONS = 4096;

  /**
   * The threads beyond those of queries, for all other requests, among them one that kills a query.
   */
  private static final int SPARE_THREADS = 256;

  /** Deep enough to walk any query and any value that the parsers accept. */
  private static final long STACK_BYTES = 32L << 20;

  private static final int MAX_HEADER_BYTES = 32 << 10;
  private static final Duration GRACE = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Server server;
  private final ServerConnector connector;
  private final GracefulHandler requests;

  public Listener(
      Gateway gateway, InetSocketAddress address, @Nullable SSLContext tls, ServerLimits limits) {
    QueuedThreadPool threads =
        new QueuedThreadPool(limits.queries() + SPARE_THREADS, 4) {
          @Override
          public Thread newThread(Runnable work) {
            return Thread.ofPlatform().name("quiver-http").stackSize(STACK_BYTES).unstarted(work);
          }
        };
    server = new Server(threads);
    connector = new ServerConnector(server, 1, -1, protocols(tls, threads.getMaxThreads()));
    connector.setHost(address.getAddress().getHostAddress());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(1024);
    connector.setIdleTimeout(limits.connectionIdle().toMillis());
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
    requests = new GracefulHandler(gateway);
    server.setHandler(requests);
    server.setErrorHandler(Listener::refuse);
    try {
      server.start();
    } catch (Exception e) {
      stop(() -> {});
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new AqlException(
          ErrorCode.SYS_ERROR,
          "cannot listen on "
              + connector.getHost()
              + ":"
              + address.getPort()
              + ": "
              + cause.getMessage(),
          null,
          e);
    }
  }

  public int port() {
    return connector.getLocalPort();
  }

  /** Refuses new requests, gives the running ones a moment, has the rest cancelled, and stops. */
  public void stop(Runnable cancel) {
    CompletableFuture<Void> drained = requests.shutdown();
    await(drained, GRACE);
    cancel.run();
    await(drained, PATIENCE);
    try {
      server.stop();
    } catch (Exception e) {
      throw new AqlException(
          ErrorCode.SYS_ERROR, "cannot stop the server: " + e.getMessage(), null, e);
    }
  }

  private static void await(CompletableFuture<Void> drained, Duration limit) {
    drained.copy().completeOnTimeout(null, limit.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  private static ConnectionFactory[] protocols(@Nullable SSLContext tls, int streams) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(MAX_HEADER_BYTES);
    // Keys may hold % and ; and dots. Routes read the raw path, and none of them names a file.
    http.setUriCompliance(UriCompliance.UNSAFE);
    HttpConnectionFactory first = new HttpConnectionFactory(http);
    HTTP2ServerConnectionFactory second =
        tls == null
            ? new HTTP2CServerConnectionFactory(http)
            : new HTTP2ServerConnectionFactory(http);
    // A driver has one connection. With Jetty's 128 streams, its queries could leave none for a
    // kill.
    second.setMaxConcurrentStreams(streams);
    if (tls == null) {
      return new ConnectionFactory[] {first, second};
    }
    // Whether the certificate fits the name is for the client to judge.
    http.addCustomizer(new SecureRequestCustomizer(false));
    SslContextFactory.Server keys = new SslContextFactory.Server();
    keys.setSslContext(tls);
    keys.setCipherComparator(HTTP2Cipher.COMPARATOR);
    ALPNServerConnectionFactory choice = new ALPNServerConnectionFactory();
    choice.setDefaultProtocol(first.getProtocol());
    return new ConnectionFactory[] {
      new SslConnectionFactory(keys, choice.getProtocol()), choice, second, first
    };
  }

  /** Gives Jetty's own refusals, as of a malformed request, ArangoDB's shape. */
  private static boolean refuse(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    Object message =
        Objects.requireNonNullElse(
            request.getAttribute(ErrorHandler.ERROR_MESSAGE), HttpStatus.getMessage(status));
    Gateway.send(Reply.error(status, status, message.toString()), response, callback);
    return true;
  }
}
