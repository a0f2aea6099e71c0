package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.formats.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * JSON text with only the arrays at one path left, and all line ends, so that lines keep their
 * numbers. For {@code data.items}, {@code {"data": {"n": 1, "items": [{}]}}} gives {@code [{}]}.
 *
 * <p>It follows only brackets and strings, as a parser would read the rows twice, and on one
 * thread.
 */
final class RowsAtStream extends InputStream {
  private static final int OFF_PATH = -1;
  private static final int LONGEST_NAME = 1 << 12;
  private static final int MOST_LEVELS = 1000;

  private final TextFile text;
  private final InputStream content;
  private final String path;
  private final @Nullable String likelyPath;

  /** For each open bracket outside the rows, how many characters of the path lead to it. */
  private final Deque<Integer> open = new ArrayDeque<>();

  private final ByteArrayOutputStream name = new ByteArrayOutputStream();

  /** The same, for the value that comes next. Each step counts with a dot after it. */
  private int reached;

  private int rowsDepth;
  private boolean inString;
  private boolean escaped;
  private boolean found;
  private long line = 1;

  RowsAtStream(TextFile text, InputStream content, String path, @Nullable String likelyPath) {
    this.text = text;
    this.content = content;
    this.path = path;
    this.likelyPath = likelyPath;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int start, int length) throws IOException {
    int kept = start;
    while (kept == start && length > 0) {
      int count = content.read(bytes, start, length);
      if (count < 0) {
        if (!open.isEmpty() || inString) {
          throw malformed("the file ends before its object does");
        }
        return -1;
      }
      for (int at = start; at < start + count; at++) {
        byte character = bytes[at];
        boolean lineEnd = character == text.lineEnd();
        line += lineEnd ? 1 : 0;
        if (isInRows(character) || lineEnd) {
          bytes[kept++] = character;
        }
      }
    }
    return kept - start;
  }

  @Override
  public void close() throws IOException {
    content.close();
  }

  private boolean isInRows(byte character) {
    if (inString) {
      inString = escaped || character != '"';
      escaped = !escaped && character == '\\';
      if (rowsDepth == 0 && inString && name.size() < LONGEST_NAME) {
        name.write(character);
      }
      return rowsDepth > 0;
    }
    inString = character == '"';
    if (rowsDepth == 0) {
      follow(character);
      return rowsDepth > 0;
    }
    if (character == '{' || character == '[') {
      rowsDepth++;
    } else if (character == '}' || character == ']') {
      rowsDepth--;
    }
    return true;
  }

  private void follow(byte character) {
    switch (character) {
      case '"' -> name.reset();
      case ':' -> reached = open.isEmpty() ? OFF_PATH : step(open.getFirst());
      case '[', '{' -> {
        if (character == '[' && reached > path.length()) {
          rowsDepth = 1;
          found = true;
        } else if (open.size() < MOST_LEVELS) {
          open.push(reached);
        } else {
          throw malformed("it is nested too deeply");
        }
      }
      case ']', '}' -> leave();
      default -> {
        if (open.isEmpty() && !JsonReader.isSpace(character)) {
          throw malformed("an object is expected");
        }
      }
    }
  }

  private int step(int before) {
    if (before == OFF_PATH) {
      return OFF_PATH;
    }
    String written = name.toString(UTF_8);
    boolean plain = written.indexOf('\\') < 0 || name.size() == LONGEST_NAME;
    String step = (plain ? written : Casts.toText(Json.parse('"' + written + '"'))) + '.';
    return (path + '.').startsWith(step, before) ? before + step.length() : OFF_PATH;
  }

  private void leave() {
    if (open.poll() == null) {
      throw malformed("a bracket closes that was never opened");
    }
    reached = open.isEmpty() ? 0 : open.getFirst();
    if (open.isEmpty()) {
      if (!found) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            text.file().place(line)
                + ": the JSON that ends here has no array at "
                + path
                + (likelyPath == null
                    ? "; --rows-at takes attribute names joined by dots"
                    : "; try --rows-at " + likelyPath));
      }
      found = false;
    }
  }

  private AqlException malformed(String problem) {
    return new AqlException(
        ErrorCode.MALFORMED_JSON, text.file().place(line) + ": malformed JSON: " + problem);
  }
}
