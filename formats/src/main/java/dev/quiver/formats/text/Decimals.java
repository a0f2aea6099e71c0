package dev.quiver.formats.text;

/** The quick way from a decimal's digits to its double. */
public final class Decimals {
  /** A double holds any integer of so many digits. */
  public static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private Decimals() {}

  /**
   * At most {@link #EXACT_DIGITS} digits, of which the last so many are the fraction. Both operands
   * of the division are exact, so its one rounding is the right one.
   */
  public static double scaled(long digits, int fraction) {
    return (double) digits / POWERS_OF_TEN[fraction];
  }
}
