package dev.quiver.functions;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A comparison of each element of an array, such as {@code array ALL > value}. The arguments are
 * the array, the value and, for {@link Quantifier#AT_LEAST}, the count.
 */
public record ArrayComparison(Quantifier quantifier, ScalarOperator comparison)
    implements ScalarFunction {
  /** What it costs to hash a value and enter or find it, in comparisons. */
  private static final int COMPARISONS_PER_HASH = 16;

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
    if (!(arguments[0] instanceof ArrayValue array)
        || (isMembership() && !(right instanceof ArrayValue))) {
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
    Predicate<Value> test = test(array, right);
    long found = 0;
    for (int index = 0; index < array.size() && found < wanted; index++) {
      found += test.test(array.get(index)) == outcome ? 1 : 0;
    }
    return found >= wanted;
  }

  private Predicate<Value> test(ArrayValue array, Value right) {
    if (isMembership()
        && right instanceof ArrayValue among
        && paysToHash(array.size(), among.size())) {
      Set<ValueKey> members = new HashSet<>();
      among.elements().forEach(element -> members.add(new ValueKey(element)));
      return element ->
          members.contains(new ValueKey(element)) == (comparison == ScalarOperator.IN);
    }
    return element -> comparison.test(element, right);
  }

  private boolean isMembership() {
    return comparison == ScalarOperator.IN || comparison == ScalarOperator.NOT_IN;
  }

  /** Whether arrays of these lengths are quicker to match by hash than pair by pair. */
  private static boolean paysToHash(long sought, long among) {
    return sought * among > COMPARISONS_PER_HASH * (sought + among);
  }
}
