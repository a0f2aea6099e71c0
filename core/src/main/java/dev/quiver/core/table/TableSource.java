package dev.quiver.core.table;

import java.util.List;

/**
 * Rows outside the store, as they were at one moment. Safe for many threads.
 *
 * <p>For {@code FOR h IN hits FILTER h.age > 30 RETURN h.url}, the executor asks for a {@link
 * TableScan} of two columns. Each thread takes a split and leaves it unread if its {@link ZoneMaps}
 * show no age above 30. Otherwise, batch by batch, it reads the ages, tests them, and reads the
 * urls of only the rows that pass. A source never tests a condition itself.
 */
public interface TableSource {
  /** The names of the first row's attributes; none if there is no row. */
  List<String> firstAttributes();

  /** About how many rows there are. It is 0 only if there is none. */
  long estimatedRows();

  /** Whether rows are counted, and columns passed over, without reading them. */
  boolean isColumnar();

  TableScan scan(ScanRequest request);
}
