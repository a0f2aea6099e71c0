package dev.quiver.exec.expression;

import dev.quiver.core.vector.Vector;

/** A variable, whose value the frame holds from the start. */
final class VariableExpression extends PhysicalExpression {
  VariableExpression(int slot, int scope) {
    this.slot = slot;
    this.scope = scope;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    throw new IllegalStateException("slot " + slot + " has no value");
  }
}
