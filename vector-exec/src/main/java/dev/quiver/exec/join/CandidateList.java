package dev.quiver.exec.join;

import java.util.Arrays;

/** The build rows that one probe row is to be tested with. */
final class CandidateList {
  int[] rows = new int[64];
  int size;

  void add(int row) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size);
    }
    rows[size++] = row;
  }

  /** Sorts the rows from a position on, and drops repeats among them. */
  void settle(int from) {
    Arrays.sort(rows, from, size);
    int kept = Math.min(size, from + 1);
    for (int index = kept; index < size; index++) {
      rows[kept] = rows[index];
      kept += rows[index] == rows[kept - 1] ? 0 : 1;
    }
    size = kept;
  }
}
