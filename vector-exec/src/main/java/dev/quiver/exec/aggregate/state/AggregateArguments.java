package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.key.RowIdKeys;
import dev.quiver.exec.fused.LoopOperand;
import org.jspecify.annotations.Nullable;

/** One batch of the aggregates' arguments, each read and turned into numbers at most once. */
final class AggregateArguments {
  private final Vector[] vectors;
  private final boolean[] read;
  private final @Nullable NumericInput[] numbers;
  private final @Nullable LoopOperand[] operands;
  private final Scratch scratch;

  /** Takes over the array, whose stored values need not have been read. */
  AggregateArguments(Vector[] vectors, Scratch scratch) {
    this.vectors = vectors;
    this.scratch = scratch;
    read = new boolean[vectors.length];
    numbers = new NumericInput[vectors.length];
    operands = new LoopOperand[vectors.length];
  }

  Vector vector(int argument) {
    if (!read[argument]) {
      read[argument] = true;
      vectors[argument] = RowIdKeys.readOthers(vectors[argument], scratch);
    }
    return vectors[argument];
  }

  NumericInput numbers(int argument) {
    NumericInput known = numbers[argument];
    if (known == null) {
      known = NumericInput.of(vector(argument), scratch);
      numbers[argument] = known;
    }
    return known;
  }

  /** The argument for a fused loop, if all its rows are numbers; unread where that can be. */
  @Nullable LoopOperand operand(int argument) {
    LoopOperand known = operands[argument];
    if (known == null) {
      known = LoopOperand.ofNumbers(vectors[argument]);
      operands[argument] =
          known == null && !read[argument] ? LoopOperand.ofNumbers(vector(argument)) : known;
    }
    return operands[argument];
  }

  /** Limits on an unread run of stored numbers or dates, if the store has them at hand. */
  Column.@Nullable Bounds bounds(int argument) {
    return vectors[argument] instanceof ReferenceVector run
            && run.consecutive()
            && run.column().packed(run.rows()[0], run.size()) instanceof Column.Packed packed
            && !(packed instanceof Column.Packed.Codes)
        ? run.column().bounds(run.rows()[0])
        : null;
  }
}
