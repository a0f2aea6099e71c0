package dev.quiver.formats.csv;

import dev.quiver.formats.input.CsvOptions;

/**
 * What it takes to find the cells of a row.
 *
 * @param quote 0 if there is none
 * @param backslashes whether a backslash inside quotes escapes a quote or a backslash
 * @param aligned whether a run of separators counts as one
 */
record CsvSyntax(byte separator, byte quote, boolean backslashes, boolean aligned) {
  static CsvSyntax of(int separator, CsvOptions options) {
    return new CsvSyntax(
        (byte) separator,
        (byte) options.quote(),
        options.backslashEscape(),
        separator == ' ' && options.separator() == null);
  }
}
