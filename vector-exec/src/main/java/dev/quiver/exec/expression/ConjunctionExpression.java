package dev.quiver.exec.expression;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.VectorMerger;

/** AND and OR. Each operand runs only on the rows that those before it left undecided. */
final class ConjunctionExpression extends PhysicalExpression {
  private final boolean conjunction;
  private final PhysicalExpression[] operands;

  ConjunctionExpression(boolean conjunction, PhysicalExpression[] operands) {
    this.conjunction = conjunction;
    this.operands = operands;
    isBoolean = true;
    for (PhysicalExpression operand : operands) {
      isBoolean &= operand.isBoolean;
    }
  }

  @Override
  long[] test(EvaluationFrame frame) {
    int size = frame.size();
    Scratch scratch = frame.scratch();
    long[] open = Bits.ones(size, scratch);
    int count = size;
    for (int index = 0; index < operands.length && count > 0; index++) {
      long[] passed = frame.test(operands[index], open, count);
      open = conjunction ? passed : Masks.andNot(open, passed, size, scratch);
      count = Bits.count(open, size);
    }
    return conjunction ? open : Masks.not(open, size, scratch);
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    if (isBoolean) {
      return new BooleanVector(test(frame), null, frame.size());
    }
    Scratch scratch = frame.scratch();
    VectorMerger merger = new VectorMerger(frame.size(), scratch);
    int count = frame.size();
    int[] open = Gather.sequence(0, count, scratch);
    for (int index = 0; count > 0; index++) {
      Vector values = frame.value(operands[index], open, count);
      if (index == operands.length - 1) {
        merger.add(values, open);
        break;
      }
      long[] truthy = BooleanCasts.of(values, scratch);
      long[] falsy = Masks.not(truthy, count, scratch);
      int[] rows = scratch.ints(count);
      int decided = Masks.positions(conjunction ? falsy : truthy, count, rows);
      merger.add(
          decided == count ? values : values.take(rows, decided, scratch),
          Gather.ints(open, rows, decided, scratch));
      open =
          Gather.ints(
              open,
              Masks.positions(conjunction ? truthy : falsy, count, scratch),
              count - decided,
              scratch);
      count -= decided;
    }
    return merger.build();
  }
}
