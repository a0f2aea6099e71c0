package dev.quiver.store.encoding;

/** How many values of a sample differ, and how many of those occur once and twice. */
public record DistinctCountEstimator(int distinct, int once, int twice) {
  /** Counts by well-mixed hashes. */
  public static DistinctCountEstimator of(long[] hashes) {
    int mask = 4 * Integer.highestOneBit(hashes.length + 1) - 1;
    long[] slots = new long[mask + 1];
    int[] tally = new int[4];
    for (long hash : hashes) {
      // The two lowest bits of a slot count up to three.
      int slot = (int) (hash >>> 32) & mask;
      while (slots[slot] != 0 && (slots[slot] ^ hash) >>> 2 != 0) {
        slot = (slot + 1) & mask;
      }
      int seen = (int) slots[slot] & 3;
      if (seen < 3) {
        slots[slot] = (hash & ~3L) | (seen + 1L);
        tally[seen + 1]++;
      }
    }
    return new DistinctCountEstimator(tally[1], tally[1] - tally[2], tally[2] - tally[3]);
  }

  /**
   * Chao and Lin's estimate of the distinct values in the whole.
   *
   * @param share the part of the whole that the sample is; 0 for a whole without end
   */
  public double population(double share) {
    return once == 0 || share >= 1
        ? distinct
        : distinct + (double) once * once / (2.0 * twice + once * share / (1 - share));
  }
}
