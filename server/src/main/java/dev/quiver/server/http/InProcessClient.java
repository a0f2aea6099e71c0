package dev.quiver.server.http;

import org.eclipse.jetty.server.LocalConnector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Sends requests through Jetty to a gateway, without a socket. */
public final class InProcessClient implements AutoCloseable {
  private final Server server = new Server(new QueuedThreadPool(4, 1));
  private final LocalConnector connector = new LocalConnector(server);

  public InProcessClient(Gateway gateway) {
    server.addConnector(connector);
    server.setHandler(gateway);
    LifeCycle.start(server);
  }

  /** Posts an ASCII body, and fails unless the reply is a success. */
  public void post(String path, String body) {
    String reply;
    try {
      reply =
          connector.getResponse(
              "POST "
                  + path
                  + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: "
                  + body.length()
                  + "\r\n\r\n"
                  + body);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    if (reply == null || !reply.startsWith("HTTP/1.1 2")) {
      throw new IllegalStateException("the reply to " + body + " was " + reply);
    }
  }

  @Override
  public void close() {
    LifeCycle.stop(server);
  }
}
