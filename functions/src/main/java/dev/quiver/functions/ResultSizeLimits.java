package dev.quiver.functions;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;

/**
 * Refuses a result that is too large before any of it is built. Sizes are doubles, so that products
 * cannot overflow.
 */
public final class ResultSizeLimits {
  private static final int MAX_ELEMENTS = 100_000_000;
  private static final int MAX_CHARACTERS = 1 << 28;
  private static final int BYTES_PER_ELEMENT = 32;

  /** Smaller results are not worth a look at the memory budget. */
  private static final int UNCHECKED_SIZE = 1 << 12;

  private ResultSizeLimits() {}

  /** Fails with error 32 unless an array of this many elements may be built. */
  public static void checkArray(FunctionContext context, double elements) {
    check(context, elements, MAX_ELEMENTS, BYTES_PER_ELEMENT, "an array", " elements");
  }

  /** Fails with error 32 unless a string of this length may be built. */
  public static void checkString(FunctionContext context, double characters) {
    check(context, characters, MAX_CHARACTERS, Character.BYTES, "a string", " characters");
  }

  private static void check(
      FunctionContext context, double size, int limit, int unitBytes, String what, String units) {
    if (size > limit) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "cannot build " + what + " of more than " + limit + units);
    }
    if (size > UNCHECKED_SIZE) {
      context.checkAllocation((long) (size * unitBytes));
    }
  }
}
