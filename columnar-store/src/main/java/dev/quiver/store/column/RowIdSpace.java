package dev.quiver.store.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the positions of all groups one range of row ids. Each group starts a page of {@code 1 <<
 * shift} ids; documents fill at most one, the elements of arrays as many as they need.
 */
record RowIdSpace(int shift, int[] groupOfPage, int[] firstRows) {
  /** Null if the ids would not fit an int. */
  static @Nullable RowIdSpace of(int shift, int[] sizes) {
    int[] firstRows = new int[sizes.length];
    long pages = 0;
    for (int group = 0; group < sizes.length; group++) {
      firstRows[group] = (int) (pages << shift);
      pages += Math.ceilDiv(sizes[group], 1 << shift);
    }
    if (pages << shift > Integer.MAX_VALUE) {
      return null;
    }
    int[] groupOfPage = new int[(int) pages];
    for (int group = 0; group < sizes.length; group++) {
      int first = firstRows[group] >>> shift;
      Arrays.fill(groupOfPage, first, first + Math.ceilDiv(sizes[group], 1 << shift), group);
    }
    return new RowIdSpace(shift, groupOfPage, firstRows);
  }

  int group(int row) {
    return groupOfPage[row >>> shift];
  }
}
