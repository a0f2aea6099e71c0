package dev.quiver.exec.expression;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A value that is the same in all rows. It is computed when a row first needs it, so a branch that
 * is not taken stays silent.
 */
final class ConstantExpression extends PhysicalExpression {
  private final @Nullable PhysicalExpression body;
  private volatile @Nullable Constant constant;

  ConstantExpression(Constant constant) {
    this.constant = constant;
    body = null;
  }

  ConstantExpression(PhysicalExpression body) {
    this.body = body;
    effect = body.effect;
    isBoolean = body.isBoolean;
  }

  Constant constant(EvaluationFrame frame) {
    Constant known = constant;
    return known == null ? compute(frame) : known;
  }

  private synchronized Constant compute(EvaluationFrame frame) {
    Constant known = constant;
    if (known == null) {
      Vector row = frame.detached(1, frame.context()).value(requireNonNull(body));
      known = lasting(row);
      constant = known;
    }
    return known;
  }

  /** The value in a vector of one row. An array may be large, and stays unboxed. */
  static Constant lasting(Vector row) {
    return row instanceof ListVector || row instanceof ConstantVector
        ? Constant.of(Vectors.copy(row))
        : new Constant(row.get(0));
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    return constant(frame).repeat(frame.size());
  }
}
