package dev.quiver.exec.window;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.state.BitwiseAccumulator;
import dev.quiver.exec.aggregate.state.NumericInput;
import dev.quiver.exec.aggregate.state.VarianceAccumulator;
import dev.quiver.exec.plan.AggregateFunction;
import org.jspecify.annotations.Nullable;

/** An aggregate whose state is a few doubles, and can be put together from those of its parts. */
interface WindowAggregate {
  /** The state of no rows. */
  double[] empty();

  /** Takes the row at a position into the state that starts at {@code at}. */
  void add(double[] state, int at, int position);

  /** Takes the state of later rows into the one at {@code at}. */
  void combine(double[] state, int at, double[] later, int from);

  /** The value of a state; not finite where it is null. */
  double result(double[] state);

  /** SUM or AVERAGE, as the sum and the number of values that are not null. */
  record Sum(NumericInput numbers, boolean average) implements WindowAggregate {
    @Override
    public double[] empty() {
      return new double[2];
    }

    @Override
    public void add(double[] state, int at, int position) {
      state[at] += numbers.values()[position];
      state[at + 1] += Bits.isValid(numbers.validity(), position) ? 1 : 0;
    }

    @Override
    public void combine(double[] state, int at, double[] later, int from) {
      state[at] += later[from];
      state[at + 1] += later[from + 1];
    }

    @Override
    public double result(double[] state) {
      return average ? state[0] / state[1] : state[0];
    }
  }

  /** A variance or standard deviation. */
  record Variance(NumericInput numbers, AggregateFunction function) implements WindowAggregate {
    @Override
    public double[] empty() {
      return new double[VarianceAccumulator.WIDTH];
    }

    @Override
    public void add(double[] state, int at, int position) {
      if (Bits.isValid(numbers.validity(), position)) {
        VarianceAccumulator.observe(state, at, numbers.values()[position]);
      }
    }

    @Override
    public void combine(double[] state, int at, double[] later, int from) {
      VarianceAccumulator.combine(state, at, later, from);
    }

    @Override
    public double result(double[] state) {
      return VarianceAccumulator.result(function, state, 0);
    }
  }

  /** BIT_AND, BIT_OR or BIT_XOR. */
  record Mask(NumericInput numbers, AggregateFunction function) implements WindowAggregate {
    @Override
    public double[] empty() {
      return new double[] {BitwiseAccumulator.EMPTY};
    }

    @Override
    public void add(double[] state, int at, int position) {
      state[at] =
          BitwiseAccumulator.combine(function, state[at], BitwiseAccumulator.of(numbers, position));
    }

    @Override
    public void combine(double[] state, int at, double[] later, int from) {
      state[at] = BitwiseAccumulator.combine(function, state[at], later[from]);
    }

    @Override
    public double result(double[] state) {
      return BitwiseAccumulator.result(state[0]);
    }
  }

  /**
   * The position of the first greatest value for a sign of 1, and of the first least for -1.
   *
   * @param validity marks the values that are not null
   */
  record Best(Vector values, long @Nullable [] validity, int sign) implements WindowAggregate {
    @Override
    public double[] empty() {
      return new double[] {-1};
    }

    @Override
    public void add(double[] state, int at, int position) {
      if (!Bits.isValid(validity, position)) {
        return;
      }
      int best = (int) state[at];
      int order = best < 0 ? 1 : sign * RowOrder.compare(values, position, values, best);
      if (order > 0 || (order == 0 && position < best)) {
        state[at] = position;
      }
    }

    @Override
    public void combine(double[] state, int at, double[] later, int from) {
      if (later[from] >= 0) {
        add(state, at, (int) later[from]);
      }
    }

    @Override
    public double result(double[] state) {
      return state[0] < 0 ? Double.NaN : state[0];
    }
  }
}
