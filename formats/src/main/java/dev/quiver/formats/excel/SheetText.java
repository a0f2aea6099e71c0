package dev.quiver.formats.excel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Writes one sheet as CSV, so that titles, headers and the import options work as they do there.
 */
public final class SheetText {
  private static final int MOST_ROWS = 1 << 20;

  private SheetText() {}

  /** Writes the named sheet, or else the first that is visible. */
  public static void write(
      InputFile file, ReadOptions options, OutputStream stream, Consumer<String> notes) {
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, false))) {
      write(
          choose(file, workbook.getSheets().toList(), options.sheet(), notes),
          new SheetCells(Objects.equals(options.csv().decimal(), ',')),
          stream);
    } catch (AqlException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw file.failure(e);
    }
  }

  private static Sheet choose(
      InputFile file, List<Sheet> sheets, @Nullable String name, Consumer<String> notes) {
    String names = sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "));
    Sheet chosen =
        sheets.stream()
            .filter(
                sheet ->
                    name == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : sheet.getName().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new AqlException(
                        ErrorCode.BAD_PARAMETER,
                        file.name()
                            + " has no "
                            + (name == null ? "visible sheet" : "sheet " + name)
                            + "; --sheet takes one of "
                            + names));
    if (name == null && sheets.size() > 1) {
      notes.accept(
          file.name()
              + ": only the sheet "
              + chosen.getName()
              + " was read; --sheet takes one of "
              + names);
    }
    return chosen;
  }

  private static void write(Sheet sheet, SheetCells cells, OutputStream stream) throws IOException {
    // A row leaves out its empty cells, so only all rows together tell the table's width.
    IntSummaryStatistics used;
    try (Stream<Row> rows = sheet.openStream()) {
      used =
          rows.flatMap(Row::stream)
              .filter(cell -> cell != null && cell.getValue() != null)
              .mapToInt(Cell::getColumnIndex)
              .summaryStatistics();
    }
    // The mark keeps the first cell from being taken for that of a compression or an encoding.
    Writer lines = new BufferedWriter(new OutputStreamWriter(stream, UTF_8)).append('\uFEFF');
    try (Stream<Row> rows = sheet.openStream()) {
      int line = 1;
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); line++) {
        Row row = each.next();
        for (; line < Math.min(row.getRowNum(), MOST_ROWS); line++) {
          lines.append('\n');
        }
        for (int column = used.getMin(); column <= used.getMax(); column++) {
          lines.append(column == used.getMin() ? "" : ",");
          lines.append(cells.text(column < row.getCellCount() ? row.getCell(column) : null));
        }
        lines.append('\n');
      }
    }
    lines.flush();
  }
}
