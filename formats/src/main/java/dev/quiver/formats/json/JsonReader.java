package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import dev.quiver.formats.text.TextSplitter;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an array of objects, or a sequence of them such as JSON Lines. */
public final class JsonReader implements InputChunker {
  /** JSON below a comment or a Markdown fence is refused as JSON, and not as a broken table. */
  private static final Pattern COMMENTED =
      Pattern.compile("(?:(?://|/\\*|#|```).*+\\s++)++[\\[\\s]*+\\{\\s*\"");

  private static final Pattern LITERALS =
      Pattern.compile("\\s*+\\[\\s*+(?:true|false|null|NaN|Infinity)\\s*+(?:,|]\\s*+\\z)");

  private final TextFile text;
  private final TextSplitter splitter;
  private final boolean oneToALine;

  /** Says where the rows seem to be, if the file is one object around them. */
  private final @Nullable String advice;

  /** With {@code rowsAt}, the documents are the elements of the array at that path. */
  public JsonReader(TextFile text, @Nullable String rowsAt, LongConsumer progress)
      throws IOException {
    this.text = text;
    String wrapped = WrappedRows.path(text);
    this.advice =
        wrapped == null || rowsAt != null
            ? null
            : text.file().name()
                + " is one object with rows under "
                + wrapped
                + "; --rows-at "
                + wrapped
                + " makes a document of each";
    boolean array = rowsAt != null || start(text).startsWith("[");
    if (array) {
      InputStream content = text.open(progress);
      this.splitter =
          new ArraySplitter(
              text, rowsAt == null ? content : new RowsAtStream(text, content, rowsAt, wrapped));
    } else {
      this.splitter = new SequenceSplitter(text, progress);
    }
    this.oneToALine =
        !array
            && new String(text.head(), UTF_8)
                .lines()
                .limit(100)
                .noneMatch(line -> line.matches("\\s*\"[^\"]*\"\\s*:.*"));
  }

  /** Whether the text starts as JSON does, and not as a CSV header such as {@code [id],[name]}. */
  public static boolean recognizes(TextFile text) {
    String head = new String(text.head(), 0, Math.min(1024, text.head().length), UTF_8);
    return start(text).matches("(?s)\\{.*|\\[([{\\[\"\\]\\d-].*)?")
        || LITERALS.matcher(head).lookingAt()
        || COMMENTED.matcher(head).lookingAt();
  }

  static boolean isSpace(byte character) {
    return character == ' ' || character == '\n' || character == '\r' || character == '\t';
  }

  @Override
  public @Nullable InputChunk next(int rows, ChunkBuffer buffer) throws IOException {
    TextChunk chunk = cut(rows, buffer);
    return chunk == null
        ? null
        : output -> {
          if (advice != null) {
            output.note(advice);
          }
          new JsonDocuments(text, text.decode(chunk, output::note), oneToALine, output).read();
        };
  }

  private @Nullable TextChunk cut(int rows, ChunkBuffer buffer) throws IOException {
    try {
      return splitter.next(rows, buffer);
    } catch (AqlException e) {
      throw advice != null && e.code() == ErrorCode.DOCUMENT_TOO_LARGE
          ? new AqlException(e.code(), "a document is at most 256 MB, and " + advice, null, e)
          : e;
    }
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
