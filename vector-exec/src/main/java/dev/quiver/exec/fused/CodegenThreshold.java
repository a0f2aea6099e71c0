package dev.quiver.exec.fused;

/** Tells when enough rows have come for a fused loop to repay its writing and compiling. */
public final class CodegenThreshold {
  /**
   * A new loop starts in the interpreter and waits for two compilers, which takes some 30 ms, and
   * then saves about a nanosecond a row. It is generated once so many rows, of one query or of
   * several, have gone through the shared kernels in its place.
   */
  static final int ROWS_TO_REPAY = Integer.getInteger("quiver.codegen.minRows", 24_000_000);

  /** A smaller input does not even look for a loop. */
  private static final int MIN_ROWS = Math.min(ROWS_TO_REPAY, 1 << 17);

  /** For a smaller batch, finding the loop costs more than the loop saves. */
  private static final int MIN_BATCH = Integer.getInteger("quiver.codegen.minBatch", 128);

  /**
   * A batch this large tells of a long scan. Its rows count three times, so that such a scan passes
   * {@link #MIN_ROWS} with its second batch.
   */
  private static final int FULL_BATCH = 1 << 15;

  /** The JIT leaves much larger methods uncompiled. */
  static final int MOST_COLUMNS = 32;

  private long rows;

  /** Counts a batch, and gives whether it should ask for a fused loop. */
  public boolean shouldCompileAfter(int batchRows) {
    rows += batchRows >= FULL_BATCH ? 3L * batchRows : batchRows;
    return rows > MIN_ROWS && batchRows >= MIN_BATCH;
  }
}
