package dev.quiver.formats.csv;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.tape.Tape;
import dev.quiver.formats.text.DecimalDigits;

/**
 * Puts the cells of one column of a {@link RowBlock} on a tape, for as long as they are plain
 * numbers or plain text. Each loop stops at a cell that needs more thought, and gives its row.
 */
final class PlainCells {
  private final RowBlock block;
  private final CellParser parser;
  private final Tape tape;

  /** How many members a row has on the tape. */
  private final int width;

  private final long[] integers;

  PlainCells(RowBlock block, CellParser parser, Tape tape, int width) {
    this.block = block;
    this.parser = parser;
    this.tape = tape;
    this.width = width;
    integers = new long[block.bounds.length / block.stride];
  }

  /**
   * Takes numbers and empty cells.
   *
   * @param member the place on the tape of the block's first cell in this column
   * @param counts the column's cells by {@link CellKind}
   */
  int numbers(int column, int from, int member, long[] counts) {
    int row = parser.numbersMayBeNull ? from : shortIntegers(column, from, member);
    counts[CellKind.INTEGER.ordinal()] += row - from;
    return anyNumbers(column, row, member, counts);
  }

  private int shortIntegers(int column, int from, int member) {
    byte[] bytes = block.bytes;
    int[] bounds = block.bounds;
    int stride = block.stride;
    int rows = block.rows;
    int row = from;
    for (int cell = row * stride + column; row < rows; row++, cell += stride) {
      int start = bounds[cell] + 1;
      int length = bounds[cell + 1] - start;
      long word = SwarBytes.at(bytes, start);
      if (!CellParser.isShortInteger(word, length)) {
        break;
      }
      integers[row] = DecimalDigits.value(word, length);
    }
    tape.setLongs(member + from * width, width, integers, from, row);
    return row;
  }

  private int anyNumbers(int column, int from, int member, long[] counts) {
    byte[] bytes = block.bytes;
    int[] bounds = block.bounds;
    int row = from;
    for (int cell = row * block.stride + column; row < block.rows; row++, cell += block.stride) {
      int start = bounds[cell] + 1;
      int end = bounds[cell + 1];
      CellKind kind = parser.parsePlain(bytes, start, end);
      if (kind == null) {
        break;
      }
      counts[kind.ordinal()]++;
      if (kind != CellKind.NULL) {
        tape.setMember(
            member + row * width,
            kind == CellKind.INTEGER
                ? tape.addLong(parser.integer)
                : tape.addDouble(parser.decimal));
      }
    }
    return row;
  }

  /**
   * As {@link #numbers}, for a column whose cells all stay text. The first cell of each kind is
   * left out, as a note may speak of it.
   *
   * @param quotesMarkText whether a quoted cell is a word, whatever it looks like
   */
  int texts(int column, int from, int member, long[] counts, boolean quotesMarkText) {
    byte[] bytes = block.bytes;
    int[] bounds = block.bounds;
    int row = from;
    for (int cell = row * block.stride + column; row < block.rows; row++, cell += block.stride) {
      int quotes = bytes[bounds[cell] + 1] == block.quote ? 1 : 0;
      int start = bounds[cell] + 1 + quotes;
      int end = bounds[cell + 1] - quotes;
      CellKind kind =
          quotes == 1 && quotesMarkText ? CellKind.WORD : parser.parse(bytes, start, end);
      if (counts[kind.ordinal()] == 0 || (quotes == 1 && start == end)) {
        break;
      }
      counts[kind.ordinal()]++;
      if (kind != CellKind.NULL) {
        tape.setMember(member + row * width, tape.addString(bytes, start, end));
      }
    }
    return row;
  }
}
