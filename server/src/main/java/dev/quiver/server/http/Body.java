package dev.quiver.server.http;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.*;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a request's body as it arrives, with no thread waiting for it, so that slow clients
 * cannot use up the threads.
 */
final class Body implements AutoCloseable {
  private final Request request;
  private final long limit;
  private final AtomicLong allowance;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private long charged;
  private @Nullable Refusal refusal;

  /** The allowance holds the bytes that all bodies together may still take. */
  Body(Request request, long limit, AtomicLong allowance) {
    this.request = request;
    this.limit = limit;
    this.allowance = allowance;
  }

  /** Runs the continuation once, when the body is complete or refused. */
  void gather(Runnable then) {
    try {
      checkSize(request.getLength());
      for (boolean last = false; !last; ) {
        Content.Chunk chunk = request.read();
        if (chunk == null) {
          request.demand(() -> gather(then));
          return;
        }
        last = chunk.isLast();
        add(chunk);
      }
    } catch (Refusal e) {
      refusal = e;
    }
    then.run();
  }

  /** The body, unpacked; or the reason for which it was refused. */
  byte[] content() {
    if (refusal != null) {
      throw refusal;
    }
    String type = request.getHeaders().get("content-type");
    if (type != null && type.startsWith("application/x-velocypack") && bytes.size() > 0) {
      throw new Refusal(415, "VelocyPack is not supported; set the driver to use JSON");
    }
    String encoding = request.getHeaders().get("content-encoding");
    return encoding == null || bytes.size() == 0 ? bytes.toByteArray() : unpack(encoding);
  }

  @Override
  public void close() {
    allowance.addAndGet(charged);
    charged = 0;
  }

  private void add(Content.Chunk chunk) {
    if (Content.Chunk.isFailure(chunk)) {
      throw new Refusal(
          chunk.getFailure() instanceof TimeoutException ? 408 : 400,
          "the request's body did not arrive whole");
    }
    try {
      byte[] part = new byte[chunk.remaining()];
      chunk.getByteBuffer().get(part);
      append(bytes, part);
    } finally {
      chunk.release();
    }
  }

  private byte[] unpack(String encoding) {
    InputStream packed = new ByteArrayInputStream(bytes.toByteArray());
    try (InputStream stream =
        switch (encoding.toLowerCase(Locale.ROOT)) {
          case "identity" -> packed;
          case "gzip" -> new GZIPInputStream(packed);
          case "deflate" -> new InflaterInputStream(packed);
          default ->
              throw new Refusal(
                  415,
                  "the content encoding '" + encoding + "' is not supported; gzip and deflate are");
        }) {
      close();
      bytes.reset();
      for (byte[] part = stream.readNBytes(1 << 16);
          part.length > 0;
          part = stream.readNBytes(1 << 16)) {
        append(bytes, part);
      }
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new Refusal(400, "the body is not valid " + encoding + ": " + e.getMessage());
    }
  }

  private void append(ByteArrayOutputStream target, byte[] part) {
    checkSize((long) target.size() + part.length);
    charged += part.length;
    if (allowance.addAndGet(-part.length) < 0 && part.length > 0) {
      throw new Refusal(503, "the server is receiving too much at once; try again");
    }
    try {
      target.writeBytes(part);
    } catch (OutOfMemoryError e) {
      throw new Refusal(ErrorReplies.reply(e));
    }
  }

  private void checkSize(long size) {
    if (size > limit) {
      throw new Refusal(413, "the body is larger than the limit of " + limit + " bytes");
    }
  }
}
