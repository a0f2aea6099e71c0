package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.fused.LoopOperand;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.plan.AggregateFunction;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a variance needs, in four neighbouring doubles: the count, a pivot, and the sums of the
 * distances from the pivot and of their squares. The pivot is the first value, so the squares stay
 * near the variance's own size however far the values lie from zero, and no row needs a division.
 */
public final class VarianceAccumulator implements Accumulator {
  public static final int WIDTH = 4;

  private static final FusedAggregateUpdates.Rule OBSERVE =
      new FusedAggregateUpdates.Rule(VarianceAccumulator.class, "observe");
  private static final int PIVOT = 1;
  private static final int SUM = 2;
  private static final int SQUARES = 3;

  private final AggregateStateRows cells;
  private final int first;
  private final int argument;

  VarianceAccumulator(AggregateStateRows cells, int argument) {
    this.cells = cells;
    this.argument = argument;
    first = cells.stride();
    for (int cell = 0; cell < WIDTH; cell++) {
      cells.allocate(0);
    }
  }

  /** Takes a value into the state that starts at {@code at}. */
  public static void observe(double[] state, int at, double value) {
    double count = state[at];
    if (count == 0) {
      state[at + PIVOT] = value;
    }
    double distance = value - state[at + PIVOT];
    state[at] = count + 1;
    state[at + SUM] += distance;
    state[at + SQUARES] += distance * distance;
  }

  /** Takes the state at {@code from} into the one at {@code at}. */
  public static void combine(double[] state, int at, double[] other, int from) {
    double count = other[from];
    if (state[at] == 0) {
      System.arraycopy(other, from, state, at, WIDTH);
    } else if (count > 0) {
      double shift = other[from + PIVOT] - state[at + PIVOT];
      state[at] += count;
      state[at + SUM] += other[from + SUM] + count * shift;
      state[at + SQUARES] +=
          other[from + SQUARES] + shift * (2 * other[from + SUM] + count * shift);
    }
  }

  /** The value of a variance or standard deviation; not finite where it is null. */
  public static double result(AggregateFunction function, double[] state, int at) {
    boolean sample =
        function == AggregateFunction.VARIANCE_SAMPLE
            || function == AggregateFunction.STDDEV_SAMPLE;
    double count = state[at];
    double spread = Math.max(0, state[at + SQUARES] - state[at + SUM] * (state[at + SUM] / count));
    double variance = spread / (sample ? count - 1 : count);
    return function == AggregateFunction.STDDEV_POPULATION
            || function == AggregateFunction.STDDEV_SAMPLE
        ? Math.sqrt(variance)
        : variance;
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    NumericInput numbers = arguments.numbers(argument);
    double[] values = numbers.values();
    long[] validity = numbers.validity();
    if (rows.runCount > 0 && validity == null) {
      for (int run = 0; run < rows.runCount; run++) {
        int start = rows.runStart(run);
        addRun(rows.ids[start] * cells.stride() + first, values, start, rows.runEnds[run]);
      }
      return;
    }
    addRows(cells.values, cells.stride(), first, rows.ids, values, validity, rows.size);
  }

  @Override
  public boolean fuse(
      GroupIds rows, AggregateArguments arguments, FusedAggregateUpdates updates, Scratch scratch) {
    LoopOperand operand = arguments.operand(argument);
    if (operand != null) {
      updates.apply(OBSERVE, first, operand);
    }
    return operand != null;
  }

  private static void addRows(
      double[] state,
      int stride,
      int first,
      int[] ids,
      double[] values,
      long @Nullable [] validity,
      int size) {
    for (int row = 0; row < size; row++) {
      if (Bits.isValid(validity, row)) {
        observe(state, ids[row] * stride + first, values[row]);
      }
    }
  }

  private void addRun(int at, double[] values, int start, int end) {
    double[] state = cells.values;
    double pivot = state[at] == 0 ? values[start] : state[at + PIVOT];
    double sum = 0;
    double squares = 0;
    for (int row = start; row < end; row++) {
      double distance = values[row] - pivot;
      sum += distance;
      squares += distance * distance;
    }
    state[at] += end - start;
    state[at + PIVOT] = pivot;
    state[at + SUM] += sum;
    state[at + SQUARES] += squares;
  }

  Vector results(AggregateFunction function, int from, int count, Scratch scratch) {
    double[] results = scratch.doubles(count);
    for (int index = 0; index < count; index++) {
      results[index] = result(function, cells.values, (from + index) * cells.stride() + first);
    }
    return Doubles.finite(results, count, scratch);
  }

  @Override
  public void export(int from, int count, List<Vector> partials, Scratch scratch) {
    for (int cell = first; cell < first + WIDTH; cell++) {
      partials.add(new DoubleVector(cells.column(cell, from, count, scratch), null, count));
    }
  }

  @Override
  public void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {
    double[][] columns = new double[WIDTH][];
    Arrays.setAll(columns, _ -> ((DoubleVector) partials.next()).values());
    double[] other = new double[WIDTH];
    for (int row = 0; row < rows.size; row++) {
      for (int cell = 0; cell < WIDTH; cell++) {
        other[cell] = columns[cell][row];
      }
      combine(cells.values, rows.ids[row] * cells.stride() + first, other, 0);
    }
  }
}
