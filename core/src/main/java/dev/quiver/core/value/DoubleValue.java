package dev.quiver.core.value;

import java.math.BigDecimal;

/** A finite double; {@link Value#of(double)} turns the others into null. */
public record DoubleValue(double value) implements NumberValue {
  @Override
  public double asDouble() {
    return value;
  }

  @Override
  public long asLong() {
    return (long) value;
  }

  /** Whether a long holds the same number. */
  public static boolean isLong(double value) {
    return (double) (long) value == value && value < 0x1p63;
  }

  /**
   * Text that reads back as this number. Up to 2^53 a whole number has no fraction. Past it, bare
   * digits would be read as a 64-bit integer, so they are exact and end in ".0", as ArangoDB's do.
   */
  @Override
  public String toString() {
    double magnitude = Math.abs(value);
    if (magnitude <= (double) EXACT_INTEGER_LIMIT && isLong(value)) {
      return Long.toString((long) value);
    }
    if (magnitude >= 1e-3 && magnitude < 1e7) {
      return Double.toString(value);
    }
    if (isSpeltExactly(magnitude)) {
      return new BigDecimal(value).toPlainString() + ".0";
    }
    BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
    return exponent(decimal) > -7 && magnitude < 0x1p64
        ? decimal.toPlainString()
        : scientific(decimal);
  }

  /**
   * The text that a cast gives. It has the same digits, but ArangoDB turns to an exponent sooner.
   */
  String castText() {
    double magnitude = Math.abs(value);
    if ((magnitude >= 1e-3 && magnitude < 1e4)
        || (magnitude <= (double) EXACT_INTEGER_LIMIT && isLong(value))
        || isSpeltExactly(magnitude)) {
      return toString();
    }
    BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
    return decimal.scale() > -8 && decimal.scale() < 7
        ? decimal.toPlainString()
        : scientific(decimal);
  }

  private static boolean isSpeltExactly(double magnitude) {
    return magnitude > (double) EXACT_INTEGER_LIMIT && magnitude < 0x1p64;
  }

  private static int exponent(BigDecimal decimal) {
    return decimal.precision() - decimal.scale() - 1;
  }

  private static String scientific(BigDecimal decimal) {
    int exponent = exponent(decimal);
    return decimal.movePointLeft(exponent).toPlainString() + (exponent < 0 ? "e" : "e+") + exponent;
  }
}
