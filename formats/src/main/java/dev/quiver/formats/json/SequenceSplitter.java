package dev.quiver.formats.json;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.text.TextFile;
import dev.quiver.formats.text.TextSplitter;
import java.io.IOException;
import java.util.function.LongConsumer;

/**
 * Cuts a sequence of objects, be they one to a line or indented. No parsing is needed: a line that
 * ends in a closing brace can be followed by an opening brace only between two documents.
 */
final class SequenceSplitter extends TextSplitter {
  SequenceSplitter(TextFile text, LongConsumer progress) throws IOException {
    super(text, text.open(progress));
  }

  @Override
  protected int scan(byte[] bytes, int start, int end) {
    long lineEnds = SwarBytes.pattern(text.lineEnd());
    for (int at = SwarBytes.find(bytes, start, end, lineEnds, lineEnds);
        at < end;
        at = SwarBytes.find(bytes, at + 1, end, lineEnds, lineEnds)) {
      line++;
      // A line that ends a slice cannot be looked past. It is counted, but is never the cut.
      if (at + 1 == end) {
        countRecord();
      } else if (opensObject(bytes, at + 1, end)
          && closesObject(bytes, at - 1)
          && endsChunk(at + 1)) {
        return at + 1;
      }
    }
    return -1;
  }

  @Override
  protected int skim(byte[] bytes, int start, int end) {
    for (int at = end - 2; at > start; at--) {
      if (bytes[at] == text.lineEnd()
          && opensObject(bytes, at + 1, end)
          && closesObject(bytes, at - 1)) {
        line += text.countLines(bytes, start, at);
        return at;
      }
    }
    return start;
  }

  private static boolean opensObject(byte[] bytes, int start, int end) {
    int at = start;
    while (at + 1 < end && (bytes[at] == ' ' || bytes[at] == '\t')) {
      at++;
    }
    return bytes[at] == '{';
  }

  private static boolean closesObject(byte[] bytes, int last) {
    int at = last;
    while (at >= 0 && JsonReader.isSpace(bytes[at])) {
      at--;
    }
    return at >= 0 && bytes[at] == '}';
  }
}
