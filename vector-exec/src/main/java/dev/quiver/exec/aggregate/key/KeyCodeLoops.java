package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Scratch;
import org.jspecify.annotations.Nullable;

/** Loops over arrays of key codes that several encodings share. */
final class KeyCodeLoops {
  private KeyCodeLoops() {}

  /** Makes codes of ids that count from 0. */
  static void ofIds(int[] ids, int count, long[] codes) {
    for (int row = 0; row < count; row++) {
      codes[row] = ids[row] + 1L;
    }
  }

  /** The ids that {@link #ofIds} took, with 0 for null. */
  static int[] toIds(long[] codes, int count, Scratch scratch) {
    int[] ids = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      ids[row] = Math.max(0, (int) codes[row] - 1);
    }
    return ids;
  }

  static void clearNulls(long @Nullable [] validity, int count, long[] codes) {
    if (validity != null) {
      setNulls(validity, count, codes, 0);
    }
  }

  static void setNulls(long[] validity, int count, long[] codes, long code) {
    for (int first = 0; first < count; first += Long.SIZE) {
      long rows = count - first < Long.SIZE ? (1L << count) - 1 : -1;
      for (long nulls = ~validity[first >>> 6] & rows; nulls != 0; nulls &= nulls - 1) {
        codes[first + Long.numberOfTrailingZeros(nulls)] = code;
      }
    }
  }

  /** The bitmap of the codes that are not null, or none if all are. */
  static long @Nullable [] validity(long[] codes, int count, Scratch scratch) {
    long signs = 0;
    for (int row = 0; row < count; row++) {
      signs |= (codes[row] - 1) & ~codes[row];
    }
    if (signs >= 0) {
      return null;
    }
    long[] validity = scratch.bitmap(count);
    for (int row = 0; row < count; row++) {
      validity[row >>> 6] |= ((codes[row] | -codes[row]) >>> 63) << row;
    }
    return validity;
  }
}
