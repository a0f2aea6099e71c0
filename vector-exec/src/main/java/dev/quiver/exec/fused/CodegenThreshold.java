package dev.quiver.exec.fused;

/** Tells when enough rows have come for a fused loop to repay its writing and compiling. */
public final class CodegenThreshold {
  /** Tests, which have assertions on, are too small to reach the usual counts. */
  private static final boolean EAGER = CodegenThreshold.class.desiredAssertionStatus();

  private static final int FEWEST_ROWS = EAGER ? 0 : 1 << 17;
  private static final int SMALLEST_BATCH = EAGER ? 16 : 128;

  /** A batch this large comes from a long scan, so it counts thrice and the second is fused. */
  private static final int FULL_BATCH = 1 << 15;

  /** The JIT leaves much larger methods uncompiled. */
  static final int MOST_COLUMNS = 32;

  private long rows;

  /** Counts a batch, and gives whether it should take a fused loop. */
  public boolean shouldCompileAfter(int batchRows) {
    rows += batchRows >= FULL_BATCH ? 3L * batchRows : batchRows;
    return rows > FEWEST_ROWS && batchRows >= SMALLEST_BATCH;
  }
}
