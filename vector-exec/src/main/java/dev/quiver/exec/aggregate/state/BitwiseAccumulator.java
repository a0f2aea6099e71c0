package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.AggregateFunction;
import java.util.Iterator;
import java.util.List;

/** BIT_AND, BIT_OR or BIT_XOR, as one double: the bits, {@link #EMPTY}, or NaN once spoilt. */
public final class BitwiseAccumulator implements Accumulator {
  public static final double EMPTY = -1;

  private final AggregateStateRows cells;
  private final int cell;
  private final AggregateFunction function;
  private final int argument;

  BitwiseAccumulator(AggregateStateRows cells, AggregateFunction function, int argument) {
    this.cells = cells;
    this.function = function;
    this.argument = argument;
    cell = cells.allocate(EMPTY);
  }

  /** The state of one row. Fractions are cut off; what 32 unsigned bits cannot hold spoils it. */
  public static double of(NumericInput numbers, int row) {
    double number = numbers.values()[row];
    if (!Bits.isValid(numbers.validity(), row)) {
      return EMPTY;
    }
    return number >= 0 && number < 0x1p32 ? Math.floor(number) : Double.NaN;
  }

  public static double combine(AggregateFunction function, double left, double right) {
    if (left == EMPTY || right == EMPTY) {
      return left == EMPTY ? right : left;
    }
    if (Double.isNaN(left + right)) {
      return Double.NaN;
    }
    long a = (long) left;
    long b = (long) right;
    return (double)
        (function == AggregateFunction.BIT_AND
            ? a & b
            : function == AggregateFunction.BIT_OR ? a | b : a ^ b);
  }

  /** The value of a state; not finite where it is null. */
  public static double result(double state) {
    return state == EMPTY ? Double.NaN : state;
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    NumericInput numbers = arguments.numbers(argument);
    for (int row = 0; row < rows.size; row++) {
      take(rows.ids[row], of(numbers, row));
    }
  }

  private void take(int group, double state) {
    int at = group * cells.stride() + cell;
    cells.values[at] = combine(function, cells.values[at], state);
  }

  Vector results(int from, int count, Scratch scratch) {
    double[] results = cells.column(cell, from, count, scratch);
    for (int index = 0; index < count; index++) {
      results[index] = result(results[index]);
    }
    return NumericInput.wholeResults(results, count, scratch);
  }

  @Override
  public void export(int from, int count, List<Vector> partials, Scratch scratch) {
    partials.add(new DoubleVector(cells.column(cell, from, count, scratch), null, count));
  }

  @Override
  public void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {
    double[] states = ((DoubleVector) partials.next()).values();
    for (int row = 0; row < rows.size; row++) {
      take(rows.ids[row], states[row]);
    }
  }
}
