package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.output.OutputTable;
import dev.quiver.formats.text.TextChunk;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Writes a table so that {@link CsvReader} gives its strings back as strings. */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final String NEED_QUOTES = ",;|\t\"\r\n";

  private final CellParser parser = new CellParser(CsvOptions.DEFAULT, (byte) ',');
  private final DateParser dates = new DateParser();
  private final char separator;
  private final boolean raw;
  private long apostrophes;

  /**
   * Whether the table has one column, in which spaces between numbers could pass for separators.
   */
  private boolean alone;

  /**
   * Unless {@code raw}, text that a spreadsheet would run as a formula gets an apostrophe first.
   */
  public CsvWriter(char separator, boolean raw) {
    this.separator = separator;
    this.raw = raw;
  }

  public void write(OutputTable table, OutputStream stream) throws IOException {
    if (table.isEmpty()) {
      return;
    }
    Writer lines = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    List<String> names = List.copyOf(table.columns().keySet());
    StringBuilder line = new StringBuilder();
    alone = names.size() == 1;
    Value first = requireNonNull(table.next());
    lines.append(header(names, first)).append('\n');
    for (Value row = first; row != null; row = table.next()) {
      line.setLength(0);
      for (String name : names) {
        line.append(cell(row.attribute(name))).append(separator);
      }
      // Readers pass over a row of empty cells.
      lines
          .append(line.length() == names.size() ? "null" : "")
          .append(line, 0, line.length() - 1)
          .append('\n');
    }
    lines.flush();
  }

  /** What the user should know of the text that was written. */
  public List<String> notes() {
    return apostrophes == 0
        ? List.of()
        : List.of(
            "an apostrophe was put before the text of "
                + apostrophes
                + (apostrophes == 1 ? " cell" : " cells")
                + " that a spreadsheet would run as a formula; --raw leaves text as it is");
  }

  /**
   * A reader takes quotes for decoration if every cell below a plain header has them. Quotes around
   * the first name rule that out.
   */
  private String header(List<String> names, Value firstRow) {
    List<String> cells = new ArrayList<>(names.stream().map(this::text).toList());
    boolean doubtful =
        names.size() > 1 && names.stream().map(firstRow::attribute).allMatch(this::isQuotedOrEmpty);
    if (doubtful && cells.stream().noneMatch(cell -> cell.startsWith("\""))) {
      cells.set(0, '"' + cells.getFirst() + '"');
    }
    return String.join(String.valueOf(separator), cells);
  }

  private boolean isQuotedOrEmpty(Value value) {
    return !(value instanceof NumberValue || value instanceof BooleanValue)
        && !(value instanceof StringValue(String text) && !needsQuotes(text));
  }

  private String cell(Value value) {
    return switch (value) {
      case NullValue _ -> "";
      case BooleanValue _, NumberValue _ -> value.toString();
      case StringValue(String text) -> text(text);
      case ArrayValue _, ObjectValue _ -> text(value.toString());
    };
  }

  private String text(String text) {
    String safe = text;
    if (!raw && isFormula(text)) {
      safe = "'" + text;
      apostrophes++;
    }
    return needsQuotes(safe) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  private static boolean isFormula(String text) {
    return !text.isEmpty()
        && (FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 || text.stripLeading().startsWith("="));
  }

  private boolean needsQuotes(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (NEED_QUOTES.indexOf(text.charAt(index)) >= 0) {
        return true;
      }
    }
    // A file that starts with a bracket would be taken for JSON or XML.
    if (text.isEmpty() || text.charAt(0) <= ' ' || "{[<".indexOf(text.charAt(0)) >= 0) {
      return true;
    }
    TextChunk cell = TextChunk.of(text.getBytes(UTF_8), 1);
    CellKind kind = parser.parse(cell.bytes(), 0, cell.end());
    return kind == CellKind.WORD
        ? DateTally.isDate(dates, cell.bytes(), cell.end())
            || (alone && text.contains(" ") && text.charAt(0) <= '9')
        : kind != CellKind.PLACEHOLDER;
  }
}
