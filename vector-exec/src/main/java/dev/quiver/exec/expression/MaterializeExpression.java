package dev.quiver.exec.expression;

import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.function.VariantSplit;
import org.jspecify.annotations.Nullable;

/** Reads stored values into typed form. */
final class MaterializeExpression extends PhysicalExpression {
  private final PhysicalExpression unread;

  /**
   * Whether it reads a variable or a chain of its attributes, which can be looked at twice for
   * nothing.
   */
  private final boolean isPlain;

  MaterializeExpression(PhysicalExpression unread) {
    this.unread = unread;
    isPlain =
        unread instanceof VariableExpression
            || (unread instanceof AttributeAccess access && access.isChain());
  }

  /** The stored values, unless the frame has read them already. */
  @Nullable ReferenceVector references(EvaluationFrame frame) {
    return isPlain
            && !frame.knows(this)
            && frame.value(unread) instanceof ReferenceVector references
        ? references
        : null;
  }

  /** The stored buffer under the frame's rows, if there is one. */
  Column.@Nullable Packed packed(EvaluationFrame frame) {
    ReferenceVector references = references(frame);
    return references != null && references.consecutive()
        ? references.column().packed(references.rows()[0], references.size())
        : null;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    return VariantSplit.read(frame.value(unread), frame.scratch());
  }
}
