package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a CSV file is laid out.
 *
 * @param titleLines the lines above the header
 * @param padded whether a space follows each separator
 * @param quoting what the file's quotes say of a cell's type
 * @param startsWithData whether the header looks like the row below it
 * @param numbers the layout, if the file is a table of bare numbers
 */
record Dialect(
    CsvSyntax syntax,
    int titleLines,
    boolean padded,
    Quoting quoting,
    boolean startsWithData,
    @Nullable NumberTable numbers) {
  /** Which cells the file's writer put in quotes. */
  enum Quoting {
    /** Those that would be misread without, so a quoted cell is text. */
    WHERE_NEEDED,
    /** All but numbers, so a quoted cell may be a date. */
    ALL_TEXT,
    /** All below a plain header, so quotes say nothing. */
    ALL_DATA,
    ALL
  }

  /** What the header and the row below it may have in common. */
  private enum Look {
    WORD,
    /** A number that names columns as often as it fills them. */
    YEAR,
    /** Any other number, or a date. */
    VALUE,
    EMPTY
  }

  private static final Pattern VALUE = Pattern.compile("[-+]?\\d[\\d.,:/ TZ+-]*");

  /** In order of preference, as the rarer a character is in text, the more its presence says. */
  private static final String SEPARATORS = "\t;|,";

  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([\\t -~])\"?[\\r\\n]");
  private static final int SAMPLE_ROWS = 200;
  private static final int MOST_TITLE_ROWS = 8;

  /** What detection needs to know of a row that is not blank. */
  private record Row(
      int line,
      int cells,
      int filled,
      boolean comment,
      boolean afterBlank,
      boolean padded,
      boolean allQuoted,
      boolean anyQuoted,
      List<Look> looks) {}

  /** A reading of the sample, and how many rows have as many cells as its header. */
  private record Candidate(Dialect dialect, int fitting) {}

  static Dialect detect(TextFile text, CsvOptions options) {
    Matcher hint =
        EXCEL_HINT.matcher(new String(text.head(), 0, Math.min(10, text.head().length), UTF_8));
    boolean hinted = hint.lookingAt();
    NumberTable numbers = hinted ? null : NumberTable.detect(text, options);
    if (numbers != null) {
      return new Dialect(
          CsvSyntax.of(numbers.separator(), options),
          numbers.commentLines(),
          false,
          Quoting.WHERE_NEEDED,
          false,
          numbers);
    }
    String separators =
        options.separator() != null
            ? options.separator().toString()
            : hinted ? hint.group(1) : SEPARATORS;
    int skipped =
        options.skipLines() != null
            ? options.skipLines()
            : hinted ? 1 : commentLines(text, options);
    Candidate best = null;
    for (byte separator : separators.getBytes(UTF_8)) {
      Candidate candidate = candidate(text, options, separator, skipped);
      // A file of one column has no separator, and takes the last one: the comma.
      if (best == null || best.fitting == 0 || candidate.fitting > best.fitting) {
        best = candidate;
      }
    }
    return requireNonNull(best).dialect;
  }

  boolean allQuoted() {
    return quoting == Quoting.ALL || quoting == Quoting.ALL_DATA;
  }

  /** The last comment is not counted if it may be the header, as in {@code # of items,price}. */
  private static int commentLines(TextFile text, CsvOptions options) {
    int comments =
        (int) text.firstLines(SAMPLE_ROWS).stream().takeWhile(NumberTable::isComment).count();
    return options.header() == null ? Math.max(0, comments - 1) : comments;
  }

  private static Candidate candidate(
      TextFile text, CsvOptions options, byte separator, int skipped) {
    CsvSyntax syntax = CsvSyntax.of(separator, options);
    List<Row> rows = sample(text, syntax, skipped);
    if (rows.isEmpty()) {
      return new Candidate(
          new Dialect(syntax, skipped, false, Quoting.WHERE_NEEDED, false, null), 0);
    }
    int header = options.skipLines() == null && options.header() == null ? headerRow(rows) : 0;
    List<Row> table = rows.subList(header, rows.size());
    Dialect dialect =
        new Dialect(
            syntax,
            header == 0 ? skipped : table.getFirst().line,
            table.stream().allMatch(Row::padded),
            quoting(table, options.header() == null),
            startsWithData(table),
            null);
    return new Candidate(dialect, table.getFirst().cells > 1 ? fitting(table) : 0);
  }

  private static Quoting quoting(List<Row> table, boolean hasHeader) {
    Row first = table.getFirst();
    List<Row> rest = table.subList(1, table.size());
    boolean restQuoted = rest.stream().allMatch(Row::allQuoted);
    if (first.allQuoted) {
      return restQuoted ? Quoting.ALL : Quoting.ALL_TEXT;
    }
    if (!hasHeader) {
      return Quoting.ALL_TEXT;
    }
    // One column is too little to show that its writer quotes everything.
    return restQuoted && !rest.isEmpty() && !first.anyQuoted && first.cells > 1
        ? Quoting.ALL_DATA
        : Quoting.WHERE_NEEDED;
  }

  /** Whether some name is a number or a date, and no word stands above one. */
  private static boolean startsWithData(List<Row> table) {
    List<Look> names = table.getFirst().looks;
    List<Look> below = table.get(Math.min(1, table.size() - 1)).looks;
    for (int cell = 0; cell < Math.min(names.size(), below.size()); cell++) {
      if (names.get(cell) == Look.WORD
          && (below.get(cell) == Look.VALUE || below.get(cell) == Look.YEAR)) {
        return false;
      }
    }
    return names.contains(Look.VALUE) || !names.contains(Look.WORD);
  }

  private static int fitting(List<Row> table) {
    return (int) table.stream().filter(row -> row.cells == table.getFirst().cells).count();
  }

  /**
   * The first row below any title. A narrow row is not a title for that alone, since it may as well
   * be the header of broken rows.
   */
  private static int headerRow(List<Row> rows) {
    int widest = 0;
    for (int index = 1; index < Math.min(rows.size() - 1, MOST_TITLE_ROWS + 1); index++) {
      Row above = rows.get(index - 1);
      Row row = rows.get(index);
      widest = Math.max(widest, above.comment && above.cells != row.cells ? 1 : above.filled);
      List<Row> table = rows.subList(index, rows.size());
      if ((widest == 1 || row.afterBlank)
          && row.filled > widest
          && !row.comment
          && 2 * fitting(table) > table.size()) {
        return index;
      }
    }
    return 0;
  }

  private static List<Row> sample(TextFile text, CsvSyntax syntax, int skipped) {
    byte[] head = text.head();
    int start = 0;
    for (int line = 0; line < skipped && start < head.length; start++) {
      line += head[start] == text.lineEnd() ? 1 : 0;
    }
    TextChunk chunk = TextChunk.of(Arrays.copyOfRange(head, start, head.length), 1);
    RowScanner scanner = new RowScanner(chunk, syntax);
    List<Row> rows = new ArrayList<>();
    boolean afterBlank = false;
    int line = skipped;
    while (rows.size() < SAMPLE_ROWS && scanner.next()) {
      if (scanner.position() == chunk.end() && !text.isShort() && !rows.isEmpty()) {
        break;
      }
      boolean blank = scanner.isBlankFrom(0);
      if (!blank) {
        rows.add(describe(scanner, line, afterBlank, rows.size() < MOST_TITLE_ROWS + 2));
      }
      afterBlank = blank;
      line += text.countLines(scanner.bytes, scanner.rowStart, scanner.position());
    }
    return rows;
  }

  private static Look look(String cell) {
    if (cell.isEmpty()) {
      return Look.EMPTY;
    }
    if (!VALUE.matcher(cell).matches()) {
      return Look.WORD;
    }
    return NumberTable.isYear(cell) ? Look.YEAR : Look.VALUE;
  }

  private static Row describe(RowScanner scanner, int line, boolean afterBlank, boolean nearTop) {
    List<Look> looks = new ArrayList<>();
    boolean anyQuoted = false;
    int filled = 0;
    boolean padded = scanner.cells > 1;
    boolean allQuoted = true;
    for (int cell = 0; cell < scanner.cells; cell++) {
      filled += scanner.starts[cell] == scanner.ends[cell] || scanner.isBlank(cell) ? 0 : 1;
      anyQuoted |= scanner.quoted[cell];
      if (nearTop) {
        looks.add(look(scanner.text(cell).strip()));
      }
      if (!scanner.quoted[cell] && !scanner.isBlank(cell)) {
        allQuoted = false;
        padded &= cell == 0 || scanner.bytes[scanner.starts[cell]] == ' ';
      }
    }
    // A title starts in the first cell; a header may leave that one empty above row labels.
    return new Row(
        line,
        scanner.cells,
        scanner.isBlank(0) ? filled + 1 : filled,
        scanner.bytes[scanner.rowStart] == '#',
        afterBlank,
        padded,
        allQuoted,
        anyQuoted,
        looks);
  }
}
