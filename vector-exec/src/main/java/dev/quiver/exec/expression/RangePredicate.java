package dev.quiver.exec.expression;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.ValueInterval;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.functions.ScalarOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Comparisons of one value with constants, all of which must hold. They take one pass. */
final class RangePredicate extends PredicateExpression {
  private static final int BOUND_LIMIT = 8;

  private final List<ScalarOperator> operators;
  private final PhysicalExpression[] operands;
  private volatile @Nullable ValueInterval interval;

  /** Takes the value and then a constant for each operator. */
  RangePredicate(List<ScalarOperator> operators, PhysicalExpression[] operands) {
    this.operators = operators;
    this.operands = operands;
  }

  List<ScalarOperator> operators() {
    return operators;
  }

  PhysicalExpression[] operands() {
    return operands;
  }

  boolean canJoin(RangePredicate other) {
    return operands[0] == other.operands[0]
        && operators.size() + other.operators.size() <= BOUND_LIMIT;
  }

  RangePredicate join(RangePredicate other) {
    List<ScalarOperator> all = new ArrayList<>(operators);
    all.addAll(other.operators);
    PhysicalExpression[] joined = Arrays.copyOf(operands, all.size() + 1);
    System.arraycopy(other.operands, 1, joined, operands.length, other.operators.size());
    return new RangePredicate(all, joined);
  }

  private ValueInterval interval(EvaluationFrame frame) {
    ValueInterval known = interval;
    if (known == null) {
      List<ValueInterval.Bound> bounds = new ArrayList<>();
      for (int index = 0; index < operators.size(); index++) {
        bounds.add(
            new ValueInterval.Bound(operators.get(index), frame.value(operands[index + 1]).get(0)));
      }
      known = new ValueInterval(bounds);
      interval = known;
    }
    return known;
  }

  @Override
  long[] test(EvaluationFrame frame) {
    long[] passed = testStored(frame);
    if (passed != null) {
      return passed;
    }
    Vector values = frame.value(operands[0]);
    return interval(frame).test(values, frame.scratch());
  }

  @Override
  long @Nullable [] testStored(EvaluationFrame frame) {
    ReferenceVector references =
        operands[0] instanceof MaterializeExpression read ? read.references(frame) : null;
    if (references == null || !references.consecutive()) {
      return null;
    }
    int size = frame.size();
    Scratch scratch = frame.scratch();
    Column.Packed packed = references.column().packed(references.rows()[0], size);
    if (packed != null) {
      return interval(frame).test(packed, size, scratch);
    }
    Column.PackedWithValidity withValidity =
        references.column().packedWithValidity(references.rows()[0], size, scratch);
    long[] numbers =
        withValidity == null ? null : interval(frame).test(withValidity.numbers(), size, scratch);
    if (withValidity == null || numbers == null) {
      return null;
    }
    if (withValidity.onlyNulls()) {
      boolean nullPasses = Bits.get(interval(frame).test(Constant.NULL.repeat(1), scratch), 0);
      return Masks.withNulls(numbers, withValidity.validity(), nullPasses, size, scratch);
    }
    long[] passed = Masks.and(numbers, withValidity.validity(), size, scratch);
    int[] gaps = scratch.ints(size);
    int count = Masks.positions(Masks.not(withValidity.validity(), size, scratch), size, gaps);
    if (count > 0) {
      Masks.scatter(
          interval(frame)
              .test(VariantSplit.read(references.take(gaps, count, scratch), scratch), scratch),
          gaps,
          count,
          passed);
    }
    return passed;
  }
}
