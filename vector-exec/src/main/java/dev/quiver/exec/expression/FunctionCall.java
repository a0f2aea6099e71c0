package dev.quiver.exec.expression;

import dev.quiver.core.vector.Vector;

/** A call of a function or an operator. */
final class FunctionCall extends PhysicalExpression {
  private final LiftedFunction function;
  private final PhysicalExpression[] operands;

  FunctionCall(LiftedFunction function, PhysicalExpression[] operands) {
    this.function = function;
    this.operands = operands;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    return function.apply(frame.values(operands), frame.size(), frame);
  }
}
