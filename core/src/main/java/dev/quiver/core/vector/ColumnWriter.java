package dev.quiver.core.vector;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.DocumentWriter;
import java.util.function.ObjIntConsumer;

/** A {@link DocumentWriter} that can also take many documents at once, column by column. */
public interface ColumnWriter extends DocumentWriter {
  /** Takes a document for each row; or none, and gives false, if they must come one by one. */
  boolean writeColumns(StructVector documents);

  /**
   * Writes each row as a document. {@code rejected} takes the reason and the position of any that
   * is refused.
   */
  static void writeAll(
      Vector documents, DocumentWriter writer, ObjIntConsumer<AqlException> rejected) {
    if (documents instanceof StructVector struct
        && writer instanceof ColumnWriter columns
        && columns.writeColumns(struct)) {
      return;
    }
    for (int row = 0; row < documents.size(); row++) {
      try {
        VectorEvents.write(documents, row, writer);
      } catch (AqlException e) {
        rejected.accept(e, row);
      }
    }
  }
}
