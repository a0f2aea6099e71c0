package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.text.TextChunk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of one row after another, in place.
 *
 * <p>This is not FastCSV because that works on chars: decoding them, and encoding each cell again
 * for the store, costs more than this class's whole scan.
 */
final class RowScanner {
  private static final long LINE_FEEDS = SwarBytes.pattern('\n');
  private static final long RETURNS = SwarBytes.pattern('\r');

  final byte[] bytes;
  int[] starts = new int[16];
  int[] ends = new int[16];
  boolean[] quoted = new boolean[16];
  int cells;
  int rowStart;

  /** What is wrong with the current row, if anything. */
  @Nullable String problem;

  private final int end;
  private final byte separator;
  private final int quote;
  private final long separators;
  private final boolean backslashes;
  private final boolean aligned;
  private int position;

  /** The scanner changes the chunk's bytes where they hold an escaped quote. */
  RowScanner(TextChunk chunk, CsvSyntax syntax) {
    this.bytes = chunk.bytes();
    this.end = chunk.end();
    this.separator = syntax.separator();
    this.backslashes = syntax.backslashes();
    this.aligned = syntax.aligned();
    this.quote = syntax.quote() == 0 ? Integer.MIN_VALUE : syntax.quote();
    this.separators = SwarBytes.pattern(separator);
  }

  /** Moves to the next row; an empty line is a row of one empty cell. */
  boolean next() {
    if (position >= end) {
      return false;
    }
    rowStart = position;
    problem = null;
    int at = position;
    int count = 0;
    do {
      if (count == starts.length) {
        grow();
      }
      int first = bytes[at];
      int opening = first == quote ? at : first == ' ' ? quoteAfterSpaces(at) : -1;
      quoted[count] = opening >= 0;
      if (opening >= 0) {
        at = scanQuoted(opening + 1, count);
      } else {
        starts[count] = at;
        at = cellEnd(at);
        ends[count] = at;
      }
      count++;
    } while (bytes[at++] == separator);
    position = bytes[at - 1] == '\r' && bytes[at] == '\n' ? at + 1 : at;
    cells = aligned ? withoutEmptyCells(count) : count;
    return true;
  }

  /** Makes the next row the one that starts here. */
  void moveTo(int start) {
    position = start;
  }

  /** Takes one cell of a block for the current row's. */
  void load(RowBlock block, int row, int cell) {
    while (cell >= starts.length) {
      grow();
    }
    int first = row * block.stride;
    rowStart = block.bounds[first] + 1;
    int start = block.bounds[first + cell] + 1;
    quoted[cell] = bytes[start] == quote;
    starts[cell] = start + (quoted[cell] ? 1 : 0);
    ends[cell] = block.bounds[first + cell + 1] - (quoted[cell] ? 1 : 0);
  }

  /** Where the row after the current one starts. */
  int position() {
    return Math.min(position, end);
  }

  /** Whether a cell is unquoted and holds only white space. */
  boolean isBlank(int cell) {
    for (int at = starts[cell]; at < ends[cell]; at++) {
      if (bytes[at] > ' ' || bytes[at] < 0) {
        return false;
      }
    }
    return !quoted[cell];
  }

  /** Whether all cells from this one on are blank. */
  boolean isBlankFrom(int first) {
    for (int cell = first; cell < cells; cell++) {
      if (!isBlank(cell)) {
        return false;
      }
    }
    return true;
  }

  String text(int cell) {
    return new String(bytes, starts[cell], ends[cell] - starts[cell], UTF_8);
  }

  /** A run of separators counts as one. */
  private int withoutEmptyCells(int count) {
    int kept = 0;
    for (int cell = 0; cell < count; cell++) {
      if (starts[cell] < ends[cell] || quoted[cell]) {
        starts[kept] = starts[cell];
        ends[kept] = ends[cell];
        quoted[kept++] = quoted[cell];
      }
    }
    return Math.max(1, kept);
  }

  private int cellEnd(int start) {
    for (int at = start; ; at += Long.BYTES) {
      long word = SwarBytes.at(bytes, at);
      long found =
          SwarBytes.matches(word, separators)
              | SwarBytes.matches(word, LINE_FEEDS)
              | SwarBytes.matches(word, RETURNS);
      if (found != 0) {
        return at + SwarBytes.first(found);
      }
    }
  }

  private int quoteAfterSpaces(int start) {
    int at = skipSpaces(start);
    return bytes[at] == quote ? at : -1;
  }

  private int skipSpaces(int start) {
    int at = start;
    while (bytes[at] == ' ' && separator != ' ') {
      at++;
    }
    return at;
  }

  private int scanQuoted(int start, int cell) {
    long quotes = SwarBytes.pattern(quote);
    long escapes = backslashes ? SwarBytes.pattern('\\') : quotes;
    int at = SwarBytes.find(bytes, start, end, quotes, escapes);
    int length = at - start;
    while (at < end && (bytes[at + 1] == quote || bytes[at] != quote)) {
      // A backslash before any other character is plain text.
      int kept = bytes[at + 1] == quote || bytes[at + 1] == '\\' ? at + 1 : at;
      int next = SwarBytes.find(bytes, kept + 1, end, quotes, escapes);
      System.arraycopy(bytes, kept, bytes, start + length, next - kept);
      length += next - kept;
      at = next;
    }
    // Lines are counted from these bytes, so no line end may be left behind in the gap.
    for (int gap = start + length; gap < at; gap++) {
      bytes[gap] = ' ';
    }
    starts[cell] = start;
    ends[cell] = start + length;
    if (at == end) {
      problem =
          "a quote is never closed; if quotes are plain text in this file, give --quote '', and if"
              + " a backslash escapes them, --backslash-escape true";
      return end;
    }
    at = skipSpaces(at + 1);
    if (bytes[at] != separator && bytes[at] != '\n' && bytes[at] != '\r') {
      problem =
          "text follows the closing quote of cell "
              + (cell + 1)
              + "; a quote inside quotes is written twice, or after a backslash with"
              + " --backslash-escape true, and --quote '' makes quotes plain text";
      return cellEnd(at);
    }
    return at;
  }

  private void grow() {
    starts = Arrays.copyOf(starts, 2 * starts.length);
    ends = Arrays.copyOf(ends, starts.length);
    quoted = Arrays.copyOf(quoted, starts.length);
  }
}
