package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.CodegenThreshold;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.plan.AggregateFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The running values of an operator's aggregates, for one thread's groups. */
public final class AggregateState {
  /** Gives one aggregate's values for a range of groups. */
  @FunctionalInterface
  private interface Result {
    Vector of(int from, int count, Scratch scratch);
  }

  private record Identity(Object quantity, int argument) {}

  private final AggregateStateRows cells = new AggregateStateRows();
  private final Map<Identity, Accumulator> accumulators = new LinkedHashMap<>();
  private final List<Result> results = new ArrayList<>();
  private final CodegenThreshold threshold = new CodegenThreshold();
  private int groupCount;

  /** Makes an empty state. Only without keys can there be groups that no row belongs to. */
  public AggregateState(AggregateCalls aggregates, boolean emptyGroups) {
    for (AggregateCalls.Call call : aggregates.calls()) {
      results.add(result(call.function(), call.argument(), emptyGroups));
    }
  }

  public void grow(int groups) {
    groupCount = groups;
    cells.grow(groups);
  }

  /** Takes in at least one row. The state must have grown to hold their groups. */
  public void add(AggregationStep step, int[] ids, int size, Vector[] columns, Scratch scratch) {
    if (accumulators.isEmpty()) {
      return;
    }
    GroupIds rows = GroupIds.of(ids, size, groupCount, scratch);
    if (step.number() < 0 && !step.equals(AggregationStep.PARTIALS)) {
      AggregateArguments arguments = new AggregateArguments(columns, scratch);
      FusedAggregateUpdates updates =
          threshold.shouldCompileAfter(size) && rows.runCount == 0
              ? new FusedAggregateUpdates()
              : null;
      List<Accumulator> fused = new ArrayList<>();
      for (Accumulator accumulator : accumulators.values()) {
        if (step.equals(
            accumulator instanceof ListAccumulator
                ? AggregationStep.TOTALS
                : AggregationStep.LISTED)) {
          continue;
        }
        if (updates == null
            || updates.isFull()
            || !accumulator.fuse(rows, arguments, updates, scratch)) {
          accumulator.add(rows, arguments, scratch);
        } else {
          fused.add(accumulator);
        }
      }
      if (updates != null
          && !updates.run(ids, size, groupCount, cells.values, cells.stride(), scratch)) {
        fused.forEach(accumulator -> accumulator.add(rows, arguments, scratch));
      }
    } else if (step.equals(AggregationStep.PARTIALS)) {
      Iterator<Vector> partials = Arrays.asList(columns).iterator();
      accumulators.values().forEach(accumulator -> accumulator.merge(rows, partials, scratch));
    } else {
      total(SumAccumulator.Amount.ONE_IF_NEW, step.number()).count(rows);
    }
  }

  /**
   * The columns with which {@link AggregationStep#PARTIALS} hands these groups to another state.
   */
  public Vector[] export(int from, int count, Scratch scratch) {
    List<Vector> partials = new ArrayList<>();
    accumulators
        .values()
        .forEach(accumulator -> accumulator.export(from, count, partials, scratch));
    return partials.toArray(new Vector[0]);
  }

  /** Ends the input. Results may then be read by many threads, while the scratch memory lasts. */
  public void finish(Scratch scratch) {

    accumulators.values().forEach(accumulator -> accumulator.finish(groupCount, scratch));
  }

  /** A column for each call, for {@code count} groups starting at {@code from}. */
  public Vector[] results(int from, int count, Scratch scratch) {
    Vector[] columns = new Vector[results.size()];
    Arrays.setAll(columns, call -> results.get(call).of(from, count, scratch));
    return columns;
  }

  /** Starts over in the same memory. */
  public void clear() {
    groupCount = 0;
    cells.clear();
    accumulators.values().forEach(Accumulator::clear);
  }

  public long footprint() {
    long bytes = cells.footprint();
    for (Accumulator accumulator : accumulators.values()) {
      bytes += accumulator.footprint();
    }
    return bytes;
  }

  private Result result(AggregateFunction function, int argument, boolean emptyGroups) {
    return switch (function) {
      case COUNT -> counts(rows());
      case COUNT_DISTINCT -> counts(total(SumAccumulator.Amount.ONE_IF_NEW, argument));
      case SUM -> sums(total(SumAccumulator.Amount.NUMBER, argument), emptyGroups ? rows() : null);
      case AVERAGE ->
          averages(
              total(SumAccumulator.Amount.NUMBER, argument),
              rows(),
              shared(
                  NullCountAccumulator.class,
                  argument,
                  NullCountAccumulator.class,
                  () -> new NullCountAccumulator(argument)));
      case MIN, MAX ->
          shared(
                  function,
                  argument,
                  MinMaxAccumulator.class,
                  () ->
                      new MinMaxAccumulator(
                          cells, function == AggregateFunction.MAX ? 1 : -1, argument))
              ::results;
      case VARIANCE_POPULATION, VARIANCE_SAMPLE, STDDEV_POPULATION, STDDEV_SAMPLE -> {
        VarianceAccumulator moments =
            shared(
                VarianceAccumulator.class,
                argument,
                VarianceAccumulator.class,
                () -> new VarianceAccumulator(cells, argument));
        yield (from, count, scratch) -> moments.results(function, from, count, scratch);
      }
      case BIT_AND, BIT_OR, BIT_XOR ->
          shared(
                  function,
                  argument,
                  BitwiseAccumulator.class,
                  () -> new BitwiseAccumulator(cells, function, argument))
              ::results;
      case PUSH -> lists(ListAccumulator.Keep.ALL, argument);
      case FIRST -> lists(ListAccumulator.Keep.FIRST, argument);
      case LAST -> lists(ListAccumulator.Keep.LAST, argument);
      case MEDIAN, PERCENTILE, INTERPOLATED_PERCENTILE ->
          throw new IllegalArgumentException(function + " is only for a window");
      case UNIQUE -> lists(ListAccumulator.Keep.UNIQUE, argument);
      case SORTED_UNIQUE -> lists(ListAccumulator.Keep.SORTED_UNIQUE, argument);
    };
  }

  private <A extends Accumulator> A shared(
      Object quantity, int argument, Class<A> type, Supplier<A> maker) {
    return type.cast(
        accumulators.computeIfAbsent(new Identity(quantity, argument), _ -> maker.get()));
  }

  private SumAccumulator total(SumAccumulator.Amount amount, int argument) {
    return shared(
        amount, argument, SumAccumulator.class, () -> new SumAccumulator(cells, amount, argument));
  }

  private SumAccumulator rows() {
    return total(SumAccumulator.Amount.ONE, -1);
  }

  private Result lists(ListAccumulator.Keep keep, int argument) {
    return shared(keep, argument, ListAccumulator.class, () -> new ListAccumulator(keep, argument))
        ::results;
  }

  private static Result counts(SumAccumulator total) {
    return (from, count, scratch) ->
        NumericInput.wholeResults(total.totals(from, count, scratch), count, scratch);
  }

  /** A sum is null over no rows, but 0 over rows that are all null. */
  private static Result sums(SumAccumulator total, @Nullable SumAccumulator rows) {
    return (from, count, scratch) -> {
      double[] sums = total.totals(from, count, scratch);
      if (rows != null) {
        double[] sizes = rows.totals(from, count, scratch);
        for (int index = 0; index < count; index++) {
          sums[index] = sizes[index] == 0 ? Double.NaN : sums[index];
        }
      }
      return Doubles.finite(sums, count, scratch);
    };
  }

  private static Result averages(
      SumAccumulator total, SumAccumulator rows, NullCountAccumulator nulls) {
    return (from, count, scratch) -> {
      double[] sums = total.totals(from, count, scratch);
      double[] sizes = rows.totals(from, count, scratch);
      double[] skipped = nulls.counts(from, count, scratch);
      for (int index = 0; index < count; index++) {
        sums[index] /= sizes[index] - skipped[index];
      }
      return Doubles.finite(sums, count, scratch);
    };
  }
}
