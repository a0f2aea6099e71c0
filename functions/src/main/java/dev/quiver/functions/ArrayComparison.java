package dev.quiver.functions;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;

/**
 * A comparison of each element of an array, such as {@code array ALL > value}. The arguments are
 * the array, the value and, for {@link Quantifier#AT_LEAST}, the count.
 */
public record ArrayComparison(Quantifier quantifier, ScalarOperator comparison)
    implements ScalarFunction {
  /** How many elements must pass. */
  public enum Quantifier {
    ALL,
    ANY,
    NONE,
    AT_LEAST
  }

  @Override
  public String name() {
    return quantifier + " " + comparison.symbol();
  }

  @Override
  public Purity purity() {
    return Purity.PURE;
  }

  @Override
  public boolean canWarnOrFail() {
    return false;
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    Value right = arguments[1];
    boolean membership = comparison == ScalarOperator.IN || comparison == ScalarOperator.NOT_IN;
    if (!(arguments[0] instanceof ArrayValue array)
        || (membership && !(right instanceof ArrayValue))) {
      return Value.of(false);
    }
    return Value.of(
        switch (quantifier) {
          case ALL -> !reaches(1, false, array, right);
          case ANY -> reaches(1, true, array, right);
          case NONE -> !reaches(1, true, array, right);
          case AT_LEAST -> reaches(Casts.toLong(arguments[2]), true, array, right);
        });
  }

  private boolean reaches(long wanted, boolean outcome, ArrayValue array, Value right) {
    long found = 0;
    for (int index = 0; index < array.size() && found < wanted; index++) {
      found += comparison.test(array.get(index), right) == outcome ? 1 : 0;
    }
    return found >= wanted;
  }
}
