package dev.quiver.exec.expression;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.VectorMerger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chain of {@code ?:}, as conditions and results in turn, with a last result for when none holds.
 */
final class CaseExpression extends PhysicalExpression {
  private final PhysicalExpression[] operands;

  /** The results if they are all literal strings, so that what groups by them can work on codes. */
  private final @Nullable DictionaryVector labels;

  /**
   * @param literals the results in order, if they are all literals
   */
  CaseExpression(PhysicalExpression[] operands, List<Value> literals) {
    this.operands = operands;
    boolean strings = literals.size() == operands.length / 2 + 1;
    for (Value literal : literals) {
      strings &= literal instanceof StringValue || literal.isNull();
    }
    labels = strings ? Vectors.coded(literals) : null;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    int size = frame.size();
    Scratch scratch = frame.scratch();
    VectorMerger merger = new VectorMerger(size, scratch);
    int[] chosen = scratch.ints(size);
    long[] open = Bits.ones(size, scratch);
    int left = size;
    for (int index = 0; left > 0; index += 2) {
      boolean last = index == operands.length - 1;
      long[] taken = last ? open : frame.test(operands[index], open, left);
      int[] rows = scratch.ints(size);
      int count = Masks.positions(taken, size, rows);
      if (labels != null) {
        for (int place = 0; place < count; place++) {
          chosen[rows[place]] = labels.codes()[index / 2];
        }
      } else if (count > 0) {
        merger.add(frame.value(operands[last ? index : index + 1], rows, count), rows);
      }
      open = Masks.andNot(open, taken, size, scratch);
      left -= count;
    }
    return labels == null
        ? merger.build()
        : new DictionaryVector(labels.dictionary(), chosen, size);
  }
}
