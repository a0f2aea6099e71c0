package dev.quiver.exec.expression;

import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.ComparisonKernel;

/**
 * {@code left == right}. Documents, keys and ids of one collection are compared by row id, unread.
 */
final class EqualityExpression extends PredicateExpression {
  private final MaterializeExpression left;
  private final MaterializeExpression right;
  private final LiftedFunction equal;

  EqualityExpression(
      MaterializeExpression left, MaterializeExpression right, LiftedFunction equal) {
    this.left = left;
    this.right = right;
    this.equal = equal;
  }

  @Override
  long[] test(EvaluationFrame frame) {
    ReferenceVector first = left.references(frame);
    ReferenceVector second = right.references(frame);
    long[] same =
        first == null || second == null
            ? null
            : ComparisonKernel.sameRows(first, second, frame.scratch());
    return same != null
        ? same
        : BooleanCasts.of(
            equal.apply(new Vector[] {frame.value(left), frame.value(right)}, frame.size(), frame),
            frame.scratch());
  }
}
