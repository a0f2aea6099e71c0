package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;

/** Writes values as JSON Lines or as one array, a value to a line. */
public final class JsonWriter {
  private JsonWriter() {}

  public static void writeLines(Iterator<? extends Value> rows, OutputStream stream)
      throws IOException {
    StringBuilder text = new StringBuilder();
    while (rows.hasNext()) {
      Json.write(rows.next(), text, full -> drain(full, stream));
      text.append('\n');
    }
    drain(text, stream);
  }

  public static void writeArray(Iterator<? extends Value> rows, OutputStream stream)
      throws IOException {
    StringBuilder text = new StringBuilder("[");
    while (rows.hasNext()) {
      Json.write(rows.next(), text.append('\n'), full -> drain(full, stream));
      text.append(rows.hasNext() ? ',' : '\n');
    }
    drain(text.append("]\n"), stream);
  }

  private static void drain(StringBuilder text, OutputStream stream) throws IOException {
    stream.write(text.toString().getBytes(UTF_8));
    text.setLength(0);
  }
}
