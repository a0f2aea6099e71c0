package dev.quiver.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One kept-alive HTTP/1.1 connection. It does little, so that the times are the server's. */
public final class Connection implements AutoCloseable {
  private final Socket socket;
  private final InputStream input;

  public Connection(URI server) throws IOException {
    socket = new Socket(server.getHost(), server.getPort());
    socket.setTcpNoDelay(true);
    input = new BufferedInputStream(socket.getInputStream());
  }

  /**
   * Sends JSON with single quotes to a route below {@code /_api/}. Any status from 300 on is a
   * failure.
   */
  Value send(String method, String route, String body, String... headers) throws IOException {
    return Json.parse(exchange(method, route, body.replace('\'', '"'), headers));
  }

  /** As {@link #send}, with both bodies as they are on the wire. */
  public String exchange(String method, String route, String body, String... headers)
      throws IOException {
    socket
        .getOutputStream()
        .write(
            (method
                    + " /_api/"
                    + route
                    + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: "
                    + body.getBytes(UTF_8).length
                    + "\r\n"
                    + Stream.of(headers)
                        .map(header -> header + "\r\n")
                        .collect(Collectors.joining())
                    + "\r\n"
                    + body)
                .getBytes(UTF_8));
    String status = line();
    int length = 0;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (header.startsWith("Content-Length: ")) {
        length = Integer.parseInt(header.substring(header.indexOf(' ') + 1));
      }
    }
    String answer = new String(input.readNBytes(length), UTF_8);
    if (!status.startsWith("HTTP/1.1 2")) {
      throw new IOException(method + " " + route + " " + body + ": " + answer);
    }
    return answer;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = input.read(); next != '\n'; next = input.read()) {
      if (next < 0) {
        throw new EOFException("the server closed the connection");
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }
}
