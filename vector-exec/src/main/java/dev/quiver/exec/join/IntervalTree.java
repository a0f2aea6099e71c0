package dev.quiver.exec.join;

import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import java.util.Arrays;

/**
 * Intervals in some order, with the least start and the greatest end of every 8, 64, 512 and so on,
 * so that a search passes over those that cannot match.
 */
final class IntervalTree {
  private static final int BITS = 3;

  private final int[] rows;
  private final double[][] lows;
  private final double[][] highs;

  /** Takes the intervals by build row, and the order of the rows. */
  IntervalTree(double[] low, double[] high, int[] rows) {
    this.rows = rows;
    int levels = 1 + (Integer.SIZE - Integer.numberOfLeadingZeros(rows.length)) / BITS;
    lows = new double[levels][];
    highs = new double[levels][];
    lows[0] = Gather.doubles(low, rows, rows.length, Scratch.HEAP);
    highs[0] = Gather.doubles(high, rows, rows.length, Scratch.HEAP);
    for (int level = 1, size = rows.length; level < levels; level++, size = (size >> BITS) + 1) {
      lows[level] = new double[(size >> BITS) + 1];
      highs[level] = new double[lows[level].length];
      Arrays.fill(lows[level], Double.POSITIVE_INFINITY);
      Arrays.fill(highs[level], Double.NEGATIVE_INFINITY);
      for (int node = 0; node < size; node++) {
        lows[level][node >> BITS] = Math.min(lows[level][node >> BITS], lows[level - 1][node]);
        highs[level][node >> BITS] = Math.max(highs[level][node >> BITS], highs[level - 1][node]);
      }
    }
  }

  /** By position. */
  double[] lows() {
    return lows[0];
  }

  /**
   * Adds the first {@code most} rows between two positions that have {@code low <= upper} and
   * {@code high >= lower}. Gives false if that takes more than so many steps.
   */
  boolean collect(
      int start, int end, double upper, double lower, int most, long steps, CandidateList found) {
    int first = found.size;
    int level = 0;
    long left = steps;
    for (int node = start; (long) node << (BITS * level) < end && found.size - first < most; ) {
      if (--left < 0) {
        return false;
      }
      if (lows[level][node] <= upper && highs[level][node] >= lower) {
        if (level > 0) {
          level--;
          node <<= BITS;
          continue;
        }
        found.add(rows[node++]);
      } else {
        for (node++; (node & ((1 << BITS) - 1)) == 0 && level + 1 < lows.length; level++) {
          node >>= BITS;
        }
      }
    }
    return true;
  }
}
