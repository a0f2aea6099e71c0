package dev.quiver.exec.sort;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.spill.SpillFile;
import dev.quiver.exec.spill.SpillSequence;

/**
 * Sorted rows in a file.
 *
 * @param batchRows the most rows of a batch, so that a merge can hold some of each run
 */
record SortedRun(SpillSequence batches, int batchRows) {
  SortedRun(SpillFile file, int batchRows) {
    this(new SpillSequence(file), batchRows);
  }

  /** Appends rows, and gives true so that it can serve as a consumer. */
  boolean write(Batch rows) {
    for (int first = 0; first < rows.size(); first += batchRows) {
      batches.write(
          rows.size() <= batchRows
              ? rows
              : rows.slice(first, Math.min(batchRows, rows.size() - first), Scratch.HEAP));
    }
    return true;
  }
}
