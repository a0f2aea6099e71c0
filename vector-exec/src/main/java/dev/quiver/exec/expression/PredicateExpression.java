package dev.quiver.exec.expression;

import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Vector;

/** A node that gives only true and false, and makes them as a mask. */
abstract class PredicateExpression extends PhysicalExpression {
  PredicateExpression() {
    isBoolean = true;
  }

  @Override
  abstract long[] test(EvaluationFrame frame);

  @Override
  final Vector evaluate(EvaluationFrame frame) {
    return new BooleanVector(test(frame), null, frame.size());
  }
}
