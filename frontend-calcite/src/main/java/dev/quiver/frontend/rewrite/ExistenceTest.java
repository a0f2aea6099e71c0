package dev.quiver.frontend.rewrite;

import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import org.jspecify.annotations.Nullable;

/**
 * A condition that only asks whether a count is 0.
 *
 * @param wanted whether it holds when there are rows
 * @param uses how often it names the count's variable
 */
record ExistenceTest(boolean wanted, int uses) {
  /** The test that a condition over one count is, or null if it asks for more. */
  static @Nullable ExistenceTest of(Expression condition) {
    ScalarOperator operator = condition.operator();
    if (operator == ScalarOperator.NOT) {
      return of(condition.argument(0)) instanceof ExistenceTest test
          ? new ExistenceTest(!test.wanted, test.uses)
          : null;
    }
    boolean compares = Simplifier.isComparison(condition);
    Expression count = compares ? condition.argument(0) : condition;
    long cap = cap(count);
    if (cap == 0) {
      return null;
    }
    int uses = count.variable() == null ? 2 : 1;
    if (operator == null || !compares) {
      return new ExistenceTest(true, uses);
    }
    if (!(condition.argument(1).value() instanceof LongValue(long bound))) {
      return null;
    }
    // Comparisons with 0 or 1 cannot tell larger counts apart.
    Value limit = Value.of(bound);
    boolean one = operator.test(Value.of(1), limit);
    boolean settled =
        (bound == 0 || bound == 1) && one == operator.test(Value.of(Math.min(cap, 2)), limit);
    return settled && one != operator.test(Value.of(0), limit)
        ? new ExistenceTest(one, uses)
        : null;
  }

  /** The most that {@code n} or {@code n > cap ? cap : n} can be; 0 for any other expression. */
  private static long cap(Expression count) {
    if (count.variable() != null) {
      return Long.MAX_VALUE;
    }
    return count.form() == ExpressionKind.Plain.CONDITIONAL
            && count.argument(2).variable() != null
            && count.argument(1).value() instanceof LongValue(long cap)
            && count.equals(count.argument(2).atMost(cap))
        ? Math.max(0, cap)
        : 0;
  }
}
