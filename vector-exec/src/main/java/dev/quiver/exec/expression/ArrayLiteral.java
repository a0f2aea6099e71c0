package dev.quiver.exec.expression;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.function.VectorMerger;
import dev.quiver.functions.ResultSizeLimits;

/** {@code [a, b]}. */
final class ArrayLiteral extends PhysicalExpression {
  private final PhysicalExpression[] operands;

  ArrayLiteral(PhysicalExpression[] operands) {
    this.operands = operands;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    int size = frame.size();
    int width = operands.length;
    Scratch scratch = frame.scratch();
    Vector[] columns = frame.values(operands);
    if (isConstant()) {
      Value[] values = new Value[width];
      for (int index = 0; index < width; index++) {
        values[index] = columns[index].get(0);
      }
      return new Constant(ArrayValue.of(values)).repeat(size);
    }
    ResultSizeLimits.checkArray(frame.context(), (double) size * width);
    VectorMerger merger = new VectorMerger(size * width, scratch);
    for (int index = 0; index < width; index++) {
      merger.add(columns[index], stride(index, size, scratch));
    }
    return new ListVector(
        merger.build(), stride(0, size, scratch), stride(width, size, scratch), null, size);
  }

  private int[] stride(int first, int count, Scratch scratch) {
    int[] places = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      places[row] = first + row * operands.length;
    }
    return places;
  }
}
