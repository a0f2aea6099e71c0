package dev.quiver.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.server.json.Attributes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to a request. */
public final class Reply {
  private static final String JSON = "application/json; charset=utf-8";

  /** A body of up to this size goes out in one write, for which no thread waits. */
  private static final int ONE_WRITE_BYTES = 4 << 20;

  private final int status;
  private final byte[] bytes;
  private final @Nullable Writer writer;
  private final Map<String, String> headers = new LinkedHashMap<>();

  /** Makes a body while it is sent. It is called exactly once, so it can free what it holds. */
  public interface Writer {
    void writeTo(OutputStream stream) throws IOException;
  }

  private Reply(int status, byte[] bytes, @Nullable Writer writer) {
    this.status = status;
    this.bytes = bytes;
    this.writer = writer;
  }

  public static Reply empty(int status) {
    return new Reply(status, new byte[0], null);
  }

  public static Reply bytes(int status, String type, byte[] body) {
    return new Reply(status, body, null).header("content-type", type);
  }

  public static Reply stream(int status, String type, Writer writer) {
    return new Reply(status, new byte[0], writer).header("content-type", type);
  }

  /** Text that is JSON already. */
  public static Reply jsonText(int status, String text) {
    return bytes(status, JSON, text.getBytes(UTF_8));
  }

  /** JSON text in pieces of UTF-8. {@code whenSent} runs once they are needed no more. */
  public static Reply jsonPieces(int status, List<byte[]> pieces, Runnable whenSent) {
    long length = 0;
    for (byte[] piece : pieces) {
      length += piece.length;
    }
    if (length <= ONE_WRITE_BYTES) {
      byte[] body = new byte[(int) length];
      pieces.forEach(ByteBuffer.wrap(body)::put);
      whenSent.run();
      return bytes(status, JSON, body);
    }
    Writer writer =
        stream -> {
          try {
            for (byte[] piece : pieces) {
              stream.write(piece);
            }
          } finally {
            whenSent.run();
          }
        };
    return stream(status, JSON, writer).header("content-length", Long.toString(length));
  }

  /** Anything that {@link Attributes#toValue} takes, as it is. */
  public static Reply json(int status, Object body) {
    return jsonText(status, Json.write(Attributes.toValue(body)));
  }

  /** An object's attributes, with {@code error: false} and the status as {@code code}. */
  public static Reply ok(int status, Object body) {
    return json(status, Attributes.of("error", false).put("code", status).putAll(body));
  }

  public static Reply result(int status, Object result) {
    return ok(status, Attributes.of("result", result));
  }

  public static Reply error(int status, int number, String message) {
    return error(status, number, message, ObjectValue.EMPTY);
  }

  public static Reply error(int status, int number, String message, Object details) {
    return json(
        status,
        Attributes.of("error", true)
            .put("code", status)
            .put("errorNum", number)
            .put("errorMessage", message)
            .putAll(details));
  }

  public Reply header(String name, String value) {
    headers.put(name, value);
    return this;
  }

  int status() {
    return status;
  }

  Map<String, String> headers() {
    return headers;
  }

  ByteBuffer body() {
    return ByteBuffer.wrap(bytes);
  }

  @Nullable Writer writer() {
    return writer;
  }
}
