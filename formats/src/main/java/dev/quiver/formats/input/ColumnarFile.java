package dev.quiver.formats.input;

import dev.quiver.core.table.TableSource;
import java.util.List;

/** A Parquet or Arrow file as a table. */
public interface ColumnarFile extends TableSource {
  /** {@link Temporals#digits} of the timestamps in UTC at a path; 3 if there are none. */
  int timestampDigits(List<String> path, Runnable checkCancelled);

  @Override
  default boolean isColumnar() {
    return true;
  }
}
