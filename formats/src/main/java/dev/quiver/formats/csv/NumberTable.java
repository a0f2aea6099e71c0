package dev.quiver.formats.csv;

import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.text.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of bare numbers, as edge lists and measurements are published: often below comments, with
 * spaces between the cells, and without a header.
 *
 * <pre>
 * # Nodes: 4 Edges: 5
 * # FromNodeId ToNodeId
 * 0 1
 * </pre>
 *
 * @param commentLines the lines above the table
 * @param names the columns' names, from the last comment or made up; null if the first row has them
 */
record NumberTable(char separator, int commentLines, @Nullable List<String> names) {
  private static final String SEPARATORS = "\t;|, ";
  private static final int SAMPLE_ROWS = 200;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d+(?:[.,]\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?");
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_ ./()\\[\\]-]*");

  static boolean isCommentMark(int character) {
    return character == '#' || character == '%';
  }

  /** Whether a line starts as a comment does, and as no row is likely to. */
  static boolean isComment(String line) {
    return !line.isEmpty()
        && isCommentMark(line.charAt(0))
        && (line.length() == 1 || line.charAt(1) == ' ' || isCommentMark(line.charAt(1)));
  }

  /** The layout of such a table, or null if the text is another kind of CSV. */
  static @Nullable NumberTable detect(TextFile text, CsvOptions options) {
    List<String> lines = text.firstLines(10 * SAMPLE_ROWS);
    int skipped = options.skipLines() == null ? 0 : Math.min(options.skipLines(), lines.size());
    int top = skipped;
    while (options.skipLines() == null && top < lines.size() && !isRow(lines.get(top))) {
      top++;
    }
    List<String> comments =
        lines.subList(skipped, top).stream().filter(line -> !line.isBlank()).toList();
    List<String> rows =
        lines.subList(top, lines.size()).stream()
            .filter(NumberTable::isRow)
            .limit(SAMPLE_ROWS)
            .toList();
    String separators = options.separator() == null ? SEPARATORS : options.separator().toString();
    for (int index = 0; index < separators.length() && !rows.isEmpty(); index++) {
      char separator = separators.charAt(index);
      List<String> first = cells(rows.getFirst(), separator);
      long fitting =
          rows.stream()
              .skip(1)
              .map(row -> cells(row, separator))
              .filter(row -> row.size() == first.size() && areNumbers(row))
              .count();
      if (first.size() < 2 || 2 * fitting < rows.size() - 1) {
        continue;
      }
      if (areNumbers(first)) {
        return headless(separator, top, comments, first, options);
      }
      // Spaces part the words of any text, so they count only if no row speaks against them.
      boolean spaced = separator == ' ' && fitting > 0 && fitting == rows.size() - 1;
      return spaced && comments.stream().allMatch(NumberTable::isComment)
          ? new NumberTable(separator, top, null)
          : null;
    }
    return null;
  }

  private static @Nullable NumberTable headless(
      char separator, int top, List<String> comments, List<String> first, CsvOptions options) {
    if (options.header() != null) {
      // A row may start with the mark too, as "#1,5" does.
      boolean markedRow =
          comments.stream()
              .anyMatch(line -> !isComment(line) && cells(line, separator).size() == first.size());
      return markedRow || options.header().size() == 1
          ? null
          : new NumberTable(separator, top, options.header());
    }
    String last = comments.isEmpty() ? "" : comments.getLast();
    // Any other separator has headers that start with the mark, such as "#,price" or "% off,price".
    boolean markedHeader =
        separator != ' ' && comments.size() == 1 && cells(last, separator).size() == first.size();
    if (markedHeader || (separator != ' ' && comments.isEmpty() && areLabels(first))) {
      return null;
    }
    if (options.skipLines() != null) {
      // The user has said where the header is.
      return separator == ' ' ? new NumberTable(separator, top, null) : null;
    }
    List<String> named = cells(last.replaceFirst("^[#%]+\\s*", ""), separator);
    boolean usable =
        named.size() == first.size() && named.stream().allMatch(NAME.asMatchPredicate());
    return new NumberTable(
        separator,
        top,
        usable
            ? named
            : IntStream.rangeClosed(1, first.size()).mapToObj(n -> "column" + n).toList());
  }

  /** Whether numbers are more likely column names: rising years, or 0, 1, 2 and so on. */
  private static boolean areLabels(List<String> cells) {
    boolean years = true;
    boolean counting = cells.size() > 2;
    for (int index = 0; index < cells.size(); index++) {
      String cell = cells.get(index);
      years &= isYear(cell) && (index == 0 || cell.compareTo(cells.get(index - 1)) > 0);
      counting &= cell.equals(Integer.toString(index));
    }
    return years || counting;
  }

  static boolean isYear(String cell) {
    return YEAR.matcher(cell).matches();
  }

  private static boolean isRow(String line) {
    return !line.isBlank() && !isCommentMark(line.charAt(0));
  }

  private static boolean areNumbers(List<String> cells) {
    return cells.stream().allMatch(NUMBER.asMatchPredicate());
  }

  private static List<String> cells(String line, char separator) {
    // A single character that means nothing in a pattern is split at without compiling one.
    String mark = Character.isLetterOrDigit(separator) ? "" + separator : "\\" + separator;
    return Arrays.stream(line.strip().split(mark, -1))
        .map(String::strip)
        .filter(cell -> separator != ' ' || !cell.isEmpty())
        .toList();
  }
}
