package dev.quiver.exec.aggregate.state;

import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.KeyNumbers;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.fused.LoopOperand;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.ScalarLoops;
import dev.quiver.exec.kernel.function.VariantSplit;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * MIN or MAX. Numbers that a double holds compete in a cell, dates in {@link TemporalMinMaxState}
 * and all other values in {@link GenericMinMaxState}; the winners meet at the end. Null never wins,
 * but is the result of no values.
 */
public final class MinMaxAccumulator implements Accumulator {
  /** So few groups soon hold their extremes, and a branch around the update is then predictable. */
  private static final int SETTLED_GROUPS = 1 << 12;

  private static final FusedAggregateUpdates.Rule RAISE =
      new FusedAggregateUpdates.Rule(MinMaxAccumulator.class, "raise");
  private static final FusedAggregateUpdates.Rule LOWER =
      new FusedAggregateUpdates.Rule(MinMaxAccumulator.class, "lower");
  private static final FusedAggregateUpdates.Rule GREATER =
      new FusedAggregateUpdates.Rule(MinMaxAccumulator.class, "keepGreater");
  private static final FusedAggregateUpdates.Rule LESSER =
      new FusedAggregateUpdates.Rule(MinMaxAccumulator.class, "keepLesser");

  private final AggregateStateRows cells;
  private final int cell;
  private final int argument;

  /** 1 for MAX and -1 for MIN. */
  private final int sign;

  private @Nullable GenericMinMaxState others;
  private @Nullable TemporalMinMaxState times;
  private boolean onlyIntegers = true;

  MinMaxAccumulator(AggregateStateRows cells, int sign, int argument) {
    this.cells = cells;
    this.sign = sign;
    this.argument = argument;
    cell = cells.allocate(-sign * Double.POSITIVE_INFINITY);
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    if (rows.groupCount > 1 || !isBeaten(arguments.bounds(argument), scratch)) {
      add(rows, arguments.vector(argument), scratch);
    }
  }

  /** Whether the only group has a value already that none within the bounds can beat. */
  private boolean isBeaten(Column.@Nullable Bounds bounds, Scratch scratch) {
    Value best = bounds == null ? Value.NULL : results(0, 1, scratch).get(0);
    return bounds != null
        && !best.isNull()
        && sign * ValueOrder.compare(best, sign > 0 ? bounds.greatest() : bounds.least()) >= 0;
  }

  @Override
  public boolean fuse(
      GroupIds rows, AggregateArguments arguments, FusedAggregateUpdates updates, Scratch scratch) {
    LoopOperand operand = arguments.operand(argument);
    if (operand != null && operand.fitsDoubles()) {
      onlyIntegers &= operand.isInteger();
    } else if (areDoubles(arguments.vector(argument))) {
      onlyIntegers &= arguments.vector(argument) instanceof LongVector;
      operand = LoopOperand.of(withoutNulls(arguments.numbers(argument), rows.size, scratch));
    } else {
      return false;
    }
    boolean settled = rows.groupCount <= SETTLED_GROUPS;
    updates.apply(
        sign > 0 ? (settled ? RAISE : GREATER) : (settled ? LOWER : LESSER), cell, operand);
    return true;
  }

  private static boolean areDoubles(Vector vector) {
    return vector instanceof DoubleVector
        || (vector instanceof LongVector && !KeyNumbers.mayBeHuge(vector));
  }

  private void add(GroupIds rows, Vector column, Scratch scratch) {
    Vector vector =
        column instanceof DictionaryVector coded
                && coded.dictionary().entries() instanceof StringVector
            ? column
            : Vectors.flatten(column, scratch);
    if (vector instanceof VariantVector variant) {
      for (VariantSplit.Piece piece : pieces(variant, scratch)) {
        add(
            piece.count() == rows.size ? rows : rows.take(piece.rows(), piece.count(), scratch),
            piece.values(),
            scratch);
      }
    } else if (areDoubles(vector)) {
      onlyIntegers &= vector instanceof LongVector;
      addNumbers(rows, withoutNulls(NumericInput.of(vector, scratch), rows.size, scratch));
    } else if (!addTimes(rows, vector, scratch)) {
      if (others == null) {
        others = new GenericMinMaxState(sign);
      }
      others.add(rows, vector, scratch);
    }
  }

  private boolean addTimes(GroupIds rows, Vector vector, Scratch scratch) {
    if (times == null && vector instanceof TemporalVector first) {
      times = new TemporalMinMaxState(first.format(), sign);
    }
    return times != null
        && vector instanceof StringVector strings
        && times.add(rows, strings, scratch);
  }

  /** Null never wins, so a first piece may lie under all rows if it is null under the others. */
  private static List<VariantSplit.Piece> pieces(VariantVector variant, Scratch scratch) {
    List<VariantSplit.Piece> pieces = VariantSplit.overlaid(variant, scratch);
    if (pieces.getFirst().count() == variant.size()) {
      for (VariantSplit.Piece piece : pieces.subList(1, pieces.size())) {
        for (int index = 0; index < piece.count(); index++) {
          if (!(pieces.getFirst().values() instanceof FlatVector flat
              && flat.isNull(piece.rows()[index]))) {
            return VariantSplit.of(variant, scratch);
          }
        }
      }
    }
    return pieces;
  }

  /** The numbers, with one that cannot win in place of each null. */
  private double[] withoutNulls(NumericInput numbers, int size, Scratch scratch) {
    long[] validity = numbers.validity();
    if (validity == null) {
      return numbers.values();
    }
    double[] values = scratch.doubles(size);
    System.arraycopy(numbers.values(), 0, values, 0, size);
    int[] nulls = scratch.ints(size);
    for (int index = Masks.positions(Masks.not(validity, size, scratch), size, nulls) - 1;
        index >= 0;
        index--) {
      values[nulls[index]] = -sign * Double.POSITIVE_INFINITY;
    }
    return values;
  }

  private void addNumbers(GroupIds rows, double[] values) {
    double[] state = cells.values;
    int stride = cells.stride();
    for (int row = 0; rows.runCount == 0 && row < rows.size; row++) {
      if (sign > 0) {
        raise(state, rows.ids[row] * stride + cell, values[row]);
      } else {
        lower(state, rows.ids[row] * stride + cell, values[row]);
      }
    }
    for (int run = 0; run < rows.runCount; run++) {
      int start = rows.runStart(run);
      int end = rows.runEnds[run];
      int at = rows.ids[start] * stride + cell;
      ScalarLoops loops = LoopDispatch.forSize(end - start);
      state[at] =
          sign > 0
              ? Math.max(state[at], loops.max(values, start, end))
              : Math.min(state[at], loops.min(values, start, end));
    }
  }

  public static void keepGreater(double[] state, int at, double value) {
    state[at] = Math.max(state[at], value);
  }

  public static void keepLesser(double[] state, int at, double value) {
    state[at] = Math.min(state[at], value);
  }

  public static void raise(double[] state, int at, double value) {
    if (value > state[at]) {
      state[at] = value;
    }
  }

  public static void lower(double[] state, int at, double value) {
    if (value < state[at]) {
      state[at] = value;
    }
  }

  Vector results(int from, int count, Scratch scratch) {
    double[] best = cells.column(cell, from, count, scratch);
    Vector numbers =
        onlyIntegers
            ? NumericInput.wholeResults(best, count, scratch)
            : Doubles.finite(best, count, scratch);
    Vector winners = times == null ? numbers : times.against(numbers, from, scratch);
    return others == null ? winners : others.against(winners, from);
  }

  @Override
  public void export(int from, int count, List<Vector> partials, Scratch scratch) {
    partials.add(results(from, count, scratch));
  }

  @Override
  public void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {
    add(rows, partials.next(), scratch);
  }

  @Override
  public void clear() {
    others = null;
    times = null;
    onlyIntegers = true;
  }

  @Override
  public long footprint() {
    return (others == null ? 0 : others.footprint()) + (times == null ? 0 : times.footprint());
  }
}
