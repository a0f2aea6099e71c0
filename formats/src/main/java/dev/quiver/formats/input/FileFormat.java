package dev.quiver.formats.input;

/** The kinds of file that hold documents. */
public enum FileFormat {
  CSV,
  JSON,
  PARQUET,
  ARROW;

  public boolean isColumnar() {
    return this == PARQUET || this == ARROW;
  }
}
