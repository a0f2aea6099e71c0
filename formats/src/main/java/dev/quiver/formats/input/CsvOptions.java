package dev.quiver.formats.input;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a CSV file. Whatever is null is found from the content.
 *
 * @param quote the quote character, or 0 if there is none
 * @param skipLines the lines above the header
 * @param header the column names of a file that has no header
 * @param nulls the unquoted texts that mean null, as an empty cell always does
 * @param convert whether cells may become numbers, booleans and null
 * @param ignoreMissing whether a row may have fewer cells than the header
 * @param backslashEscape whether a backslash inside quotes escapes a quote or a backslash
 * @param dateFormat the spelling of dates, for each column whose cells all fit it
 * @param dateFormats the spelling that the dates of a column must have
 */
public record CsvOptions(
    @Nullable Character separator,
    char quote,
    @Nullable Character decimal,
    @Nullable Integer skipLines,
    @Nullable List<String> header,
    List<String> nulls,
    boolean convert,
    boolean ignoreMissing,
    boolean backslashEscape,
    @Nullable DatePattern dateFormat,
    Map<String, DatePattern> dateFormats) {
  public static final CsvOptions DEFAULT =
      new CsvOptions(
          null, '"', null, null, null, List.of("\\N", "null"), true, false, false, null, Map.of());

  /** These options, for text that is known to have commas between cells and the usual quotes. */
  public CsvOptions withStandardMarks() {
    return new CsvOptions(
        ',',
        '"',
        decimal,
        skipLines,
        header,
        nulls,
        convert,
        ignoreMissing,
        false,
        dateFormat,
        dateFormats);
  }
}
