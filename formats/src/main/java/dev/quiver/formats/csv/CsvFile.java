package dev.quiver.formats.csv;

import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.text.TextFile;

/** A text file with its dialect, which is detected once for any number of readers. */
public final class CsvFile {
  final ReadOptions options;
  final Dialect dialect;
  private final TextFile text;

  public CsvFile(TextFile text, ReadOptions options) {
    this.text = text;
    this.options = options;
    dialect = Dialect.detect(text, options.csv());
  }

  public TextFile text() {
    return text;
  }
}
