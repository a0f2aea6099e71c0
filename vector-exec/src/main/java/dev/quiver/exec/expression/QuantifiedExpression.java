package dev.quiver.exec.expression;

import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.kernel.function.NumberCasts;
import dev.quiver.exec.kernel.function.SharedLists;
import dev.quiver.exec.kernel.function.TypeKernels;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import org.jspecify.annotations.Nullable;

/**
 * {@code array ANY > value} and its like, and {@code value IN array}, as one test over the elements
 * of all rows.
 */
final class QuantifiedExpression extends ElementwiseExpression {
  /** The comparison of one element with the value, both of which the node binds. */
  record Test(
      PhysicalExpression element, PhysicalExpression value, PhysicalExpression comparison) {}

  private final ArrayComparison function;
  private final PhysicalExpression[] operands;
  private final Test test;

  /** For an array that turns out to be the same in all rows, such as a subquery's result. */
  private final @Nullable LiftedFunction membership;

  QuantifiedExpression(
      ArrayComparison function, PhysicalExpression[] operands, Test test, OperatorProfile profile) {
    this.function = function;
    this.operands = operands;
    this.test = test;
    isBoolean = true;
    membership =
        function.comparison() != ScalarOperator.EQUAL
            ? null
            : switch (function.quantifier()) {
              case ANY -> new LiftedFunction(ScalarOperator.IN, profile);
              case NONE -> new LiftedFunction(ScalarOperator.NOT_IN, profile);
              case ALL, AT_LEAST -> null;
            };
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    int size = frame.size();
    Scratch scratch = frame.scratch();
    Vector[] values = new Vector[operands.length];
    values[0] = frame.value(operands[0]);
    if (membership != null && values[0] instanceof ListVector lists && SharedLists.pays(lists)) {
      return searchShared(lists, frame);
    }
    for (int index = 1; index < values.length; index++) {
      values[index] = frame.value(operands[index]);
    }
    if (membership != null && values[0] instanceof ConstantVector) {
      return membership.apply(new Vector[] {values[1], values[0]}, size, frame);
    }
    if (!test.value().isConstant()) {
      frame.bind(test.value(), values[1]);
    }
    ListVector arrays = FlattenedArrays.lists(values[0], scratch);
    Vector matches = evaluate(frame, arrays);
    long[] passed =
        Masks.withNulls(
            decide(arrays, matches, values, scratch), arrays.validity(), false, size, scratch);
    if (function.comparison() == ScalarOperator.IN
        || function.comparison() == ScalarOperator.NOT_IN) {
      passed =
          Masks.and(passed, TypeKernels.ofType(ValueType.ARRAY, values[1], scratch), size, scratch);
    }
    return new BooleanVector(passed, null, size);
  }

  private Vector searchShared(ListVector lists, EvaluationFrame frame) {
    int size = frame.size();
    Scratch scratch = frame.scratch();
    Vector values =
        operands[1] instanceof MaterializeExpression read
                && read.references(frame) instanceof ReferenceVector unread
            ? unread
            : frame.value(operands[1]);
    long[] found = SharedLists.contain(lists, values, scratch);
    long[] passed =
        function.quantifier() == ArrayComparison.Quantifier.ANY
            ? found
            : Masks.not(found, size, scratch);
    return new BooleanVector(
        Masks.withNulls(passed, lists.validity(), false, size, scratch), null, size);
  }

  private long[] decide(ListVector arrays, Vector matches, Vector[] values, Scratch scratch) {
    int size = arrays.size();
    if (matches instanceof BooleanVector found) {
      return function.quantifier() == ArrayComparison.Quantifier.ANY
          ? found.bits()
          : Masks.not(found.bits(), size, scratch);
    }
    long[] tooFew = scratch.longs(Bits.words(size));
    LoopDispatch.forSize(size)
        .compare(
            ((LongVector) matches).values(),
            NumberCasts.longs(values[2], scratch),
            false,
            0,
            size,
            tooFew);
    return Masks.not(tooFew, size, scratch);
  }

  /**
   * For AT LEAST, how many of each row's elements pass; for ALL, whether one fails; else whether
   * one passes.
   */
  @Override
  Vector evaluate(EvaluationFrame frame, FlattenedArrays elements) {
    int size = frame.size();
    int total = elements.total();
    Scratch scratch = frame.scratch();
    long[] passed =
        total == 0
            ? scratch.bitmap(0)
            : frame.expand(elements, test.element()).test(test.comparison());
    if (function.quantifier() != ArrayComparison.Quantifier.AT_LEAST) {
      boolean all = function.quantifier() == ArrayComparison.Quantifier.ALL;
      return new BooleanVector(
          elements.rowsWithAny(all ? Masks.not(passed, total, scratch) : passed, scratch),
          null,
          size);
    }
    int[] ranks = Masks.ranks(passed, total, elements.offsets(), size + 1, scratch);
    long[] counts = scratch.longs(size);
    for (int row = 0; row < size; row++) {
      counts[row] = (long) ranks[row + 1] - ranks[row];
    }
    return new LongVector(counts, null, size);
  }
}
