package dev.quiver.store.encoding;

/** How the values of one type are stored. Files hold the ordinals, so add only at the end. */
public enum Encoding {
  BOOLEANS,
  INTEGERS,
  DECIMALS,
  DOUBLES,
  TEXT,
  CODES,
  ARRAYS,
  OBJECTS,
  COMPRESSED_TEXT,
  TIMES,
  INTEGER_RUNS,
  CODED_INTEGERS;

  /** Stands in a shape for an attribute that is in the residual column. */
  public static final int RESIDUAL_MEMBER = 0xFFFF;

  /** The fractional bits of the slope of offsets. */
  static final int SLOPE_BITS = 16;

  /** What a slot's offset would be if all ranges had the mean length. */
  public static long line(long slope, long slot) {
    return (slope * slot) >> SLOPE_BITS;
  }

  /** Whether so few positions have a value that they are listed, and the others get no slot. */
  public static boolean isSparse(int count, int size) {
    return 8L * count < size;
  }
}
