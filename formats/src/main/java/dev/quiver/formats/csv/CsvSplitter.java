package dev.quiver.formats.csv;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.text.TextFile;
import dev.quiver.formats.text.TextSplitter;
import java.io.IOException;
import java.util.function.LongConsumer;

/** Finds the line ends outside quotes. It must agree with {@link RowScanner} on what opens one. */
final class CsvSplitter extends TextSplitter {
  private final byte separator;
  private final byte quote;
  private final boolean backslashes;
  private boolean quoted;

  /** Where the last closing quote stood; one right after it makes the two an escaped quote. */
  private int closed = -2;

  CsvSplitter(TextFile text, CsvSyntax syntax, LongConsumer progress) throws IOException {
    super(text, text.open(progress));
    this.separator = syntax.separator();
    this.quote = syntax.quote();
    this.backslashes = syntax.backslashes();
  }

  @Override
  protected int scan(byte[] bytes, int start, int end) {
    byte lineEnd = text.lineEnd();
    long lineEnds = SwarBytes.pattern(lineEnd);
    long quotes = quote == 0 ? lineEnds : SwarBytes.pattern(quote);
    for (int at = SwarBytes.find(bytes, start, end, lineEnds, quotes);
        at < end;
        at = SwarBytes.find(bytes, at + 1, end, lineEnds, quotes)) {
      if (bytes[at] == lineEnd) {
        line++;
        if (!quoted && endsChunk(at + 1)) {
          closed = -2;
          return at + 1;
        }
      } else if (quoted) {
        quoted = backslashes && isEscaped(bytes, at);
        closed = at;
      } else {
        quoted = closed == at - 1 || startsCell(bytes, at);
      }
    }
    return -1;
  }

  @Override
  protected int skim(byte[] bytes, int start, int end) {
    if (quoted) {
      return start;
    }
    long quotes = SwarBytes.pattern(quote);
    int at = (quote == 0 ? end : SwarBytes.find(bytes, start, end, quotes, quotes)) - 1;
    while (at > start && bytes[at] != text.lineEnd()) {
      at--;
    }
    at = Math.max(start, at);
    line += text.countLines(bytes, start, at);
    return at;
  }

  /** The opening quote ends the search at the latest. */
  private static boolean isEscaped(byte[] bytes, int position) {
    int first = position;
    while (bytes[first - 1] == '\\') {
      first--;
    }
    return (position - first) % 2 == 1;
  }

  private boolean startsCell(byte[] bytes, int position) {
    int before = position - 1;
    while (before >= 0 && bytes[before] == ' ' && separator != ' ') {
      before--;
    }
    return before < 0
        || bytes[before] == separator
        || bytes[before] == '\n'
        || bytes[before] == '\r';
  }
}
