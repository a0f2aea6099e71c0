package dev.quiver.exec.window;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.state.NumericInput;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes one aggregate for each frame. */
final class WindowFunctions {
  /** What the frames take for each row, and what one aggregate may while it is computed. */
  static final int WORKING_BYTES = 32;

  /**
   * What some rows add to every frame that holds them all: their number, and their fold or their
   * best value.
   */
  record Summary(int count, double[] state, Value best) {}

  private WindowFunctions() {}

  static boolean hasSummary(AggregateFunction function) {
    return function == AggregateFunction.COUNT || fold(function, Constant.NULL.repeat(1)) != null;
  }

  static Summary summarize(AggregateFunction function, Vector values) {
    WindowAggregate fold = fold(function, values);
    double[] state = fold == null ? new double[0] : fold.empty();
    for (int row = 0; fold != null && row < values.size(); row++) {
      fold.add(state, 0, row);
    }
    return new Summary(
        values.size(),
        state,
        fold instanceof WindowAggregate.Best && state[0] >= 0
            ? values.get((int) state[0])
            : Value.NULL);
  }

  /**
   * The result for each frame, which holds its range of the values and all the rows {@code common}.
   */
  static Vector compute(
      AggregateCall call,
      Vector values,
      WindowFrames frames,
      List<Summary> common,
      MemoryBudget memory,
      Worker worker) {
    AggregateFunction function = call.function();
    return switch (function) {
      case COUNT -> {
        long more = common.stream().mapToLong(Summary::count).sum();
        long[] counts = new long[frames.size];
        Arrays.setAll(counts, position -> more + frames.ends[position] - frames.starts[position]);
        yield new LongVector(counts, null, frames.size);
      }
      case PUSH -> new ListVector(values, frames.starts, frames.ends, null, frames.size);
      case FIRST, LAST ->
          throw new IllegalArgumentException(function + " is no aggregate of a WINDOW");
      case MIN, MAX -> extremes(function, values, frames, common, worker);
      case SUM,
          AVERAGE,
          VARIANCE_POPULATION,
          VARIANCE_SAMPLE,
          STDDEV_POPULATION,
          STDDEV_SAMPLE,
          BIT_AND,
          BIT_OR,
          BIT_XOR -> {
        WindowAggregate fold = requireNonNull(fold(function, values));
        double[] state = fold.empty();
        common.forEach(summary -> fold.combine(state, 0, summary.state(), 0));
        yield Doubles.finite(
            SlidingAggregation.over(frames, fold, common.isEmpty() ? null : state, worker),
            frames.size,
            Scratch.HEAP);
      }
      case MEDIAN, PERCENTILE, INTERPOLATED_PERCENTILE ->
          Doubles.finite(
              new SlidingQuantile(numbers(values), values.size(), worker)
                  .over(frames, call, worker),
              frames.size,
              Scratch.HEAP);
      case COUNT_DISTINCT -> new SlidingSet(frames, values, worker).counts(worker);
      case UNIQUE, SORTED_UNIQUE ->
          new SlidingSet(frames, values, worker)
              .lists(function == AggregateFunction.SORTED_UNIQUE, memory, worker);
    };
  }

  private static Vector extremes(
      AggregateFunction function,
      Vector given,
      WindowFrames frames,
      List<Summary> common,
      Worker worker) {
    Vector values = given;
    Value best =
        common.isEmpty()
            ? Value.NULL
            : summarize(function, Vectors.of(common.stream().map(Summary::best).toList())).best();
    if (!best.isNull()) {
      VectorBuilder longer = new VectorBuilder(given.size() + 1);
      longer.append(given);
      longer.append(best);
      values = longer.build();
    }
    double[] found =
        SlidingAggregation.over(
            frames,
            requireNonNull(fold(function, values)),
            best.isNull() ? null : new double[] {given.size()},
            worker);
    int[] positions = new int[frames.size];
    Arrays.setAll(
        positions, position -> Double.isNaN(found[position]) ? -1 : (int) found[position]);
    return WindowFrames.pick(values, positions, positions.length);
  }

  private static @Nullable WindowAggregate fold(AggregateFunction function, Vector values) {
    return switch (function) {
      case SUM, AVERAGE ->
          new WindowAggregate.Sum(numbers(values), function == AggregateFunction.AVERAGE);
      case VARIANCE_POPULATION, VARIANCE_SAMPLE, STDDEV_POPULATION, STDDEV_SAMPLE ->
          new WindowAggregate.Variance(numbers(values), function);
      case BIT_AND, BIT_OR, BIT_XOR -> new WindowAggregate.Mask(numbers(values), function);
      case MIN, MAX ->
          new WindowAggregate.Best(
              values, numbers(values).validity(), function == AggregateFunction.MAX ? 1 : -1);
      default -> null;
    };
  }

  private static NumericInput numbers(Vector values) {
    return NumericInput.of(values, Scratch.HEAP);
  }
}
