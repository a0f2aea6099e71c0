package dev.quiver.exec.expression;

import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.functions.Effect;
import org.jspecify.annotations.Nullable;

/**
 * A compiled expression. Once compiled it is safe for many threads. Callers go through a {@link
 * EvaluationFrame}, which is never empty.
 */
abstract class PhysicalExpression {
  /** The {@link #scope} of a node that reads no variable. */
  static final int NO_SCOPE = Integer.MAX_VALUE;

  /** Where a frame keeps this node's value, if more than one place needs it. */
  int slot = -1;

  /**
   * The outermost variable that it reads: 0 for the row's, else the depth of the expansion that
   * binds it.
   */
  int scope = NO_SCOPE;

  /** The strongest effect of this node and its operands. */
  Effect effect = Effect.NONE;

  /** Whether it gives only true and false. */
  boolean isBoolean;

  /** The one value that it is a function of, if there is just one. */
  @Nullable PhysicalExpression source;

  abstract Vector evaluate(EvaluationFrame frame);

  /** The rows for which the value is truthy. */
  long[] test(EvaluationFrame frame) {
    return BooleanCasts.of(evaluate(frame), frame.scratch());
  }

  /**
   * As {@link #test}, but only if it can run straight on a stored buffer, which costs less than
   * narrowing the rows.
   */
  long @Nullable [] testStored(EvaluationFrame frame) {
    return null;
  }

  final boolean isConstant() {
    return scope == NO_SCOPE && effect != Effect.VOLATILE;
  }
}
