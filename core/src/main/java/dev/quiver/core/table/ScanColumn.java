package dev.quiver.core.table;

/** One column of a {@link TableScan}. */
public sealed interface ScanColumn {
  /** A top-level attribute, null where it is missing. A source may give more than the selection. */
  record Attribute(String name, PathSelection selection) implements ScanColumn {
    public Attribute(String name) {
      this(name, PathSelection.ALL);
    }
  }

  /** The columns that are no attribute. */
  enum Special implements ScanColumn {
    /** Each row as one object. */
    WHOLE_ROW,
    /** Each row's place in the source, from 0. */
    ROW_NUMBER
  }
}
