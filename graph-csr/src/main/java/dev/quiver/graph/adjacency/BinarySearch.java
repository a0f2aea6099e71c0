package dev.quiver.graph.adjacency;

/** Searches in ascending arrays. */
final class BinarySearch {
  private BinarySearch() {}

  /** The last position whose value is at most {@code value}; the first value must be. */
  static int floor(int[] values, int value) {
    int low = 0;
    for (int width = values.length; width > 1; width -= width >>> 1) {
      int middle = low + (width >>> 1);
      low = values[middle] <= value ? middle : low;
    }
    return low;
  }
}
