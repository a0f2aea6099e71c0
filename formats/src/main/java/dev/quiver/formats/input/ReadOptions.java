package dev.quiver.formats.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How to read files. Whatever is null is found from the content.
 *
 * @param skipErrors whether a broken row is counted and left out, instead of failing the read
 * @param rowsAt the attribute names, joined by dots, that lead to the rows of a JSON file
 * @param sheet the sheet of a workbook
 */
public record ReadOptions(
    @Nullable FileFormat format,
    @Nullable Charset encoding,
    CsvOptions csv,
    Mapping mapping,
    boolean skipErrors,
    @Nullable String rowsAt,
    @Nullable String sheet) {
  public static final ReadOptions DEFAULT =
      new ReadOptions(null, null, CsvOptions.DEFAULT, Mapping.NONE, false, null, null);

  public ReadOptions withCsv(CsvOptions changed) {
    return new ReadOptions(format, encoding, changed, mapping, skipErrors, rowsAt, sheet);
  }

  /** Whether each document must be whole before it is passed on, to be changed or left out. */
  public boolean needsWholeDocuments() {
    return skipErrors || !mapping.isEmpty();
  }
}
