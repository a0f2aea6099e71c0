package dev.quiver.formats.arrow;

import dev.quiver.core.value.DocumentWriter;

/** Writes the value in one row of a vector. */
interface ArrowCellWriter {
  void write(int row, DocumentWriter writer);
}
