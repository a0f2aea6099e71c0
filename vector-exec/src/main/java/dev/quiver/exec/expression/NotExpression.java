package dev.quiver.exec.expression;

import dev.quiver.exec.kernel.Masks;
import org.jspecify.annotations.Nullable;

/** {@code NOT operand}. */
final class NotExpression extends PredicateExpression {
  private final PhysicalExpression[] operands;

  NotExpression(PhysicalExpression[] operands) {
    this.operands = operands;
  }

  @Override
  long[] test(EvaluationFrame frame) {
    return Masks.not(frame.test(operands[0]), frame.size(), frame.scratch());
  }

  @Override
  long @Nullable [] testStored(EvaluationFrame frame) {
    long[] passed = operands[0].testStored(frame);
    return passed == null ? null : Masks.not(passed, frame.size(), frame.scratch());
  }
}
