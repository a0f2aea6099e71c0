package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import dev.quiver.formats.text.TextSplitter;
import java.io.IOException;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an array of objects, or a sequence of them such as JSON Lines. */
public final class JsonReader implements InputChunker {
  /** JSON below a comment or a Markdown fence is refused as JSON, and not as a broken table. */
  private static final Pattern COMMENTED =
      Pattern.compile("(?:(?://|/\\*|#|```).*+\\s++)++[\\[\\s]*+\\{\\s*\"");

  private final TextFile text;
  private final TextSplitter splitter;
  private final boolean oneToALine;

  public JsonReader(TextFile text, LongConsumer progress) throws IOException {
    this.text = text;
    boolean array = start(text).startsWith("[");
    this.splitter =
        array ? new ArraySplitter(text, progress) : new SequenceSplitter(text, progress);
    this.oneToALine =
        !array
            && new String(text.head(), UTF_8)
                .lines()
                .limit(100)
                .noneMatch(line -> line.matches("\\s*\"[^\"]*\"\\s*:.*"));
  }

  /** Whether the text starts as JSON does, and not as a CSV header such as {@code [id],[name]}. */
  public static boolean recognizes(TextFile text) {
    return start(text).matches("(?s)\\{.*|\\[([{\\[\"\\]\\d-].*)?")
        || COMMENTED
            .matcher(new String(text.head(), 0, Math.min(1024, text.head().length), UTF_8))
            .lookingAt();
  }

  static boolean isSpace(byte character) {
    return character == ' ' || character == '\n' || character == '\r' || character == '\t';
  }

  @Override
  public @Nullable InputChunk next(int rows, ChunkBuffer buffer) throws IOException {
    TextChunk chunk = splitter.next(rows, buffer);
    return chunk == null
        ? null
        : output ->
            new JsonDocuments(text, text.decode(chunk, output::note), oneToALine, output).read();
  }

  @Override
  public void close() throws IOException {
    splitter.close();
  }

  /** The first two characters that are not white space. */
  private static String start(TextFile text) {
    StringBuilder start = new StringBuilder();
    byte[] head = text.head();
    for (int at = 0; at < head.length && start.length() < 2; at++) {
      if (!isSpace(head[at])) {
        start.append((char) head[at]);
      }
    }
    return start.toString();
  }
}
