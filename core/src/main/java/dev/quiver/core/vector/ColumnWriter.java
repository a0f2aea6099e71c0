package dev.quiver.core.vector;

import dev.quiver.core.value.DocumentWriter;

/** A {@link DocumentWriter} that can also take many documents at once, column by column. */
public interface ColumnWriter extends DocumentWriter {
  /** Takes a document for each row; or none, and gives false, if they must come one by one. */
  boolean writeColumns(StructVector documents);
}
