package dev.quiver.formats.json;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.text.TextFile;
import dev.quiver.formats.text.TextSplitter;
import java.io.InputStream;

/**
 * Cuts an array between its elements. It checks the array's own brackets and commas and blanks them
 * out, so that each chunk is a sequence of documents.
 */
final class ArraySplitter extends TextSplitter {
  private static final long QUOTES = SwarBytes.pattern('"');
  private static final long BACKSLASHES = SwarBytes.pattern('\\');

  private int depth;
  private boolean inString;
  private boolean escaped;

  /** The last character at the array's own level that is not a space, or 0. */
  private byte last;

  ArraySplitter(TextFile text, InputStream content) {
    super(text, content);
  }

  @Override
  protected int scan(byte[] bytes, int start, int end) {
    byte lineEnd = text.lineEnd();
    for (int at = start; at < end; at++) {
      if (inString) {
        at = skipString(bytes, at, end);
        continue;
      }
      byte character = bytes[at];
      if (JsonReader.isSpace(character)) {
        line += character == lineEnd ? 1 : 0;
      } else if (depth <= 1 && isPunctuation(character)) {
        bytes[at] = ' ';
        if (character == ',' && endsChunk(at + 1)) {
          return at + 1;
        }
      } else if (character == '"') {
        inString = true;
      } else if (character == '{' || character == '[') {
        depth++;
      } else if (character == '}' || character == ']') {
        depth--;
      }
    }
    return -1;
  }

  @Override
  protected void finish() {
    if (depth > 0) {
      throw malformed("the file ends before its array does");
    }
  }

  /** The position of the last byte that was taken. */
  private int skipString(byte[] bytes, int start, int end) {
    if (escaped) {
      escaped = false;
      return start;
    }
    int at = SwarBytes.find(bytes, start, end, QUOTES, BACKSLASHES);
    if (at < end) {
      escaped = bytes[at] == '\\';
      inString = escaped;
    }
    return at;
  }

  /** Whether a character outside the elements' brackets is the array's own, in its right place. */
  private boolean isPunctuation(byte character) {
    byte before = last;
    last = character;
    if (depth <= 0) {
      if (character != '[') {
        throw malformed("more text follows the array");
      }
      depth = 1;
      return true;
    }
    boolean afterElement = before != ',' && before != '[';
    if (character == ',' || character == ']') {
      if (!afterElement && !(character == ']' && before == '[')) {
        throw malformed("a document is expected before '" + (char) character + "'");
      }
      depth = character == ']' ? 0 : 1;
      return true;
    }
    if (character == '{' && afterElement) {
      throw malformed("a comma is expected between two documents");
    }
    // An element that is an array must not be taken for the start of the outer one.
    last = '{';
    return false;
  }

  private AqlException malformed(String problem) {
    return new AqlException(
        ErrorCode.MALFORMED_JSON, text.file().place(line) + ": malformed JSON: " + problem);
  }
}
