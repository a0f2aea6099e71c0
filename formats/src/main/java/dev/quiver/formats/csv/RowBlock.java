package dev.quiver.formats.csv;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.text.TextChunk;

/**
 * Finds the cells of a run of regular rows, so that they can be read column by column.
 *
 * <p>A row is regular if it has the header's number of cells, does not start blank, and has quotes
 * only around whole cells. The run ends before any other row, which is left to {@link RowScanner}.
 * As in simdjson, 64 bytes at a time become a mask of the bytes that may end a cell, so that no
 * branch depends on a cell's length.
 */
final class RowBlock {
  /** The bounds of so many cells stay in the first-level cache along with their text. */
  private static final int CELLS = 1 << 11;

  /** Adding this sets the high bit of any ASCII character after the carriage return. */
  private static final long PAST_LINE_ENDS = SwarBytes.pattern(0x7F - '\r');

  private static final long LOW_SEVEN = ~SwarBytes.HIGH_BITS;

  /** Multiplying by this moves the high bits of a word's bytes into its top byte. */
  private static final long GATHER = 0x0002040810204081L;

  final byte[] bytes;

  /** Never equal to a byte if there is none. */
  final int quote;

  /**
   * For each row, the position before its first cell and those after each cell. A cell lies between
   * two of them, with its quotes.
   */
  final int[] bounds;

  /** How many bounds a row has. */
  final int stride;

  int rows;

  private final byte separator;
  private final long separators;
  private final long quotes;
  private final boolean backslashes;

  /** The last position at which a mask may start. */
  private final int limit;

  private int rowStart;
  private int base;

  /** The marks from {@link #base} on that have not been taken. */
  private long mask;

  RowBlock(TextChunk chunk, CsvSyntax syntax, int columns) {
    bytes = chunk.bytes();
    limit = chunk.end() - Long.SIZE;
    separator = syntax.separator();
    separators = SwarBytes.pattern(separator);
    quote = syntax.quote() == 0 ? Integer.MIN_VALUE : syntax.quote();
    quotes = SwarBytes.pattern(syntax.quote());
    backslashes = syntax.backslashes();
    stride = columns + 1;
    bounds = new int[Math.max(CELLS, 16 * stride)];
  }

  /** Finds the next {@link #rows}, which may be none, and gives the start of the row after them. */
  int scan(int start) {
    rowStart = start;
    base = start - Long.SIZE;
    mask = 0;
    rows = 0;
    while (!isFull() && scanRow(rows * stride)) {
      rows++;
    }
    return rowStart;
  }

  boolean isFull() {
    return (rows + 1) * stride > bounds.length;
  }

  private boolean scanRow(int first) {
    int at = rowStart - 1;
    if ((bytes[rowStart] & 0xFF) <= ' ' || bytes[rowStart] == separator) {
      return false;
    }
    bounds[first] = at;
    int last = first + stride - 1;
    for (int cell = first + 1; ; cell++) {
      int before = at;
      at = nextMark();
      if (bytes[at] == quote && at == before + 1 && !backslashes) {
        at = afterQuoted();
      }
      bounds[cell] = at;
      if (cell == last) {
        return endRow(at);
      }
      if (bytes[at] != separator) {
        return false;
      }
    }
  }

  private boolean endRow(int at) {
    if (at >= limit || (bytes[at] != '\n' && bytes[at] != '\r')) {
      return false;
    }
    rowStart = (bytes[at] == '\r' && bytes[at + 1] == '\n' ? nextMark() : at) + 1;
    return true;
  }

  /** The mark that follows the closing quote at once; or else the chunk's end. */
  private int afterQuoted() {
    int closing = nextMark();
    while (bytes[closing] != quote && closing < limit) {
      closing = nextMark();
    }
    return closing < limit && nextMark() == closing + 1 ? closing + 1 : limit + Long.SIZE;
  }

  /** The next separator, quote or control character; near the chunk's end, that end. */
  private int nextMark() {
    while (mask == 0) {
      if (base + Long.SIZE > limit) {
        return limit + Long.SIZE;
      }
      base += Long.SIZE;
      mask = marks(base);
    }
    int at = base + Long.numberOfTrailingZeros(mask);
    mask &= mask - 1;
    return at;
  }

  private long marks(int start) {
    long marks = 0;
    for (int offset = 0; offset < Long.SIZE; offset += Long.BYTES) {
      long word = SwarBytes.at(bytes, start + offset);
      long low = word & LOW_SEVEN;
      long others =
          ((low ^ separators) + LOW_SEVEN) & ((low ^ quotes) + LOW_SEVEN) & (low + PAST_LINE_ENDS);
      marks |= (((~(others | word) & SwarBytes.HIGH_BITS) * GATHER) >>> 56) << offset;
    }
    return marks;
  }
}
