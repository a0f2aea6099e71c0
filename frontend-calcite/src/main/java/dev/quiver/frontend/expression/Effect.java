package dev.quiver.frontend.expression;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import java.util.List;

/** What evaluating something can do besides giving a value, and so how freely it may be moved. */
public enum Effect {
  /** Nothing: it may run on any rows. */
  NONE,
  /** It may run on fewer rows than written, or not at all, but never on other rows. */
  WARNS,
  /** It must run on the rows for which it is written, though once may do for equal ones. */
  FAILS,
  /** It runs once for each row, where it is written. Writes are among these. */
  VOLATILE;

  /** The stronger of the two. */
  public Effect and(Effect other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Whether it may be left out where nothing needs its result. */
  public boolean isSkippable() {
    return this == NONE || this == WARNS;
  }

  /** The strongest effect among the expressions. */
  public static Effect of(List<Rex> expressions) {
    Effect effect = NONE;
    for (Rex expression : expressions) {
      effect = effect.and(expression.effect());
    }
    return effect;
  }

  static Effect ofCall(ScalarFunction function, List<Rex> arguments) {
    if (function.purity() == ScalarFunction.Purity.VOLATILE) {
      return VOLATILE;
    }
    if (function == ScalarOperator.DIVIDE || function == ScalarOperator.MODULO) {
      Value divisor = arguments.get(1).value();
      return divisor != null && Casts.toDouble(divisor) != 0 ? NONE : WARNS;
    }
    // A user function has no way to warn, only to fail.
    return !function.canWarnOrFail() ? NONE : function.name().contains("::") ? FAILS : WARNS;
  }
}
