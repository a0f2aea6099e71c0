package dev.quiver.formats.parquet;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.DictionaryUnifier;
import dev.quiver.formats.input.SharedColumns;

/**
 * What reading one column needs to know of the table's other row groups and files.
 *
 * @param digits as for {@link Temporals#timestamps}
 */
record ColumnContext(DictionaryUnifier dictionaries, int digits) {
  static ColumnContext of(ParquetField.Leaf leaf, SharedColumns shared, ScanRequest request) {
    boolean utc =
        leaf.type() == ParquetType.Plain.INT96
            || (leaf.type() instanceof ParquetType.Timestamp timestamp && timestamp.utc());
    return new ColumnContext(
        shared.dictionaries(leaf.path()),
        utc && request.accuracy() != ScanRequest.Accuracy.SAMPLE
            ? shared.timestampDigits(leaf.path(), request.checkCancelled())
            : 3);
  }

  Vector convert(Vector stored, ParquetField.Leaf leaf, Scratch scratch) {
    try {
      return ParquetValues.convert(stored, leaf.type(), digits, scratch);
    } catch (AqlException e) {
      throw new BrokenValueException(e);
    }
  }
}
