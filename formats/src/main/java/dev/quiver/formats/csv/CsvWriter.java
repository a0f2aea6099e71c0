package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.List;

/** Writes a table so that {@link CsvReader} gives its strings back as strings. */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final String NEED_QUOTES = ",;|\t\"\r\n";

  private final CellParser parser = new CellParser(CsvOptions.DEFAULT, (byte) ',');
  private final char separator;
  private final boolean raw;
  private long apostrophes;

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
    names.forEach(name -> line.append(text(name)).append(separator));
    lines.append(line, 0, line.length() - 1).append('\n');
    for (Value row = table.next(); row != null; row = table.next()) {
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
    // A file that starts with a bracket would be taken for JSON.
    if (text.isEmpty() || text.charAt(0) <= ' ' || text.charAt(0) == '{' || text.charAt(0) == '[') {
      return true;
    }
    TextChunk cell = TextChunk.of(text.getBytes(UTF_8), 1);
    CellKind kind = parser.parse(cell.bytes(), 0, cell.end());
    return kind != CellKind.WORD && kind != CellKind.PLACEHOLDER;
  }
}
