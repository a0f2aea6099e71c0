package dev.quiver.exec.join;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.KeyProjection;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.JoinAccess;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.sort.RadixSort;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the build rows with {@code low <= upper AND high >= lower}, where {@code low} and {@code
 * high} read the build row and the bounds read the probe row. That suits a value between bounds, an
 * interval around a value, two intervals that overlap, and a single bound.
 *
 * <p>Each key's rows are sorted by {@code low}, so the first comparison ends the range that can
 * match, and the greatest {@code high} so far starts it. For the intervals 1-2, 3-9 and 5-6 and the
 * value 7, that leaves the last two, of which an {@link IntervalTree} picks 3-9. Where the build
 * side's order must be kept, a tree in that order is tried first: it finds the first few at once if
 * the rows are sorted anyway, as for an as-of lookup, or if many match.
 */
final class RangeJoinIndex implements CandidateIndex {
  /** Far more than the rounding of a subtraction, relative to its operands. */
  private static final double ROUNDING = 1e-14;

  /** A difference of larger numbers can overflow to null, which passes any upper bound. */
  private static final double LARGEST_OPERAND = 1e300;

  /** The steps in the build side's order that each wanted row may take. */
  private static final int STEPS_PER_ROW = 128;

  /**
   * One side of an inequality.
   *
   * @param values gives the value, and then the margin if this side has it
   * @param sign 1 for the greater side and -1 for the lesser
   */
  private record Side(Projection values, int sign) {
    Vector[] read(Batch rows, Worker worker) {
      return KeyProjection.read(values, rows, worker);
    }

    /** The number, moved outward by the margin and by all that rounding can do. */
    double[] widened(Batch rows, Worker worker) {
      Vector[] columns = read(rows, worker);
      double[] places = NumberLine.numbers(columns[0], worker.scratch());
      double[] margins =
          columns.length > 1 ? NumberLine.numbers(columns[1], worker.scratch()) : null;
      for (int row = 0; row < rows.size(); row++) {
        double margin = margins == null ? 0 : margins[row];
        double size = Math.abs(places[row]) + Math.abs(margin);
        places[row] =
            size > LARGEST_OPERAND
                ? sign * NumberLine.END
                : places[row] + sign * (margin + ROUNDING * size);
      }
      return places;
    }
  }

  private record Bound(Side build, Side probe, boolean arithmetic, boolean strict) {}

  /** A bound with the line on which its build values lie; an arithmetic one needs none. */
  private record Placed(Bound bound, @Nullable NumberLine line) {
    static Placed of(Bound bound, Batch build, double[] places, Worker worker) {
      if (bound.arithmetic) {
        System.arraycopy(bound.build.widened(build, worker), 0, places, 0, places.length);
      }
      return new Placed(
          bound,
          bound.arithmetic
              ? null
              : new NumberLine(bound.build.read(build, worker)[0], places, worker));
    }

    double[] limits(Batch probe, Worker worker) {
      if (line == null) {
        return bound.probe.widened(probe, worker);
      }
      double[] places = line.places(bound.probe.read(probe, worker)[0], worker.scratch());
      for (int row = 0; bound.strict && row < probe.size(); row++) {
        // Further out, unequal values can share a place.
        if (Math.abs(places[row]) < NumberValue.EXACT_INTEGER_LIMIT) {
          places[row] =
              bound.probe.sign > 0 ? Math.nextDown(places[row]) : Math.nextUp(places[row]);
        }
      }
      return places;
    }
  }

  private final JoinTable table;
  private final @Nullable Placed below;
  private final @Nullable Placed above;
  private final IntervalTree sorted;
  private final @Nullable IntervalTree inBuildOrder;

  /** At each sorted position, the greatest high among its key's rows up to there. */
  private final double[] greatest;

  static Builder compile(
      JoinAccess.Range range,
      boolean ordered,
      BatchLayout probe,
      BatchLayout build,
      OperatorCompiler compiler) {
    Bound below = range.below() == null ? null : bound(range.below(), -1, probe, build, compiler);
    Bound above = range.above() == null ? null : bound(range.above(), 1, probe, build, compiler);
    return (table, rows, memory, worker) ->
        memory.tryReserve(rows.footprint() + (long) BYTES_PER_ENTRY * rows.size())
            ? new RangeJoinIndex(below, above, ordered, table, rows, worker)
            : null;
  }

  private static Bound bound(
      JoinAccess.Inequality inequality,
      int buildSign,
      BatchLayout probe,
      BatchLayout build,
      OperatorCompiler compiler) {
    List<Expression> ofBuild =
        new ArrayList<>(List.of(buildSign < 0 ? inequality.lesser() : inequality.greater()));
    List<Expression> ofProbe =
        new ArrayList<>(List.of(buildSign < 0 ? inequality.greater() : inequality.lesser()));
    if (inequality.margin() instanceof Expression margin) {
      (probe.variables().containsAll(margin.variables()) ? ofProbe : ofBuild).add(margin);
    }
    return new Bound(
        new Side(Projection.compile(ofBuild, build, compiler), buildSign),
        new Side(Projection.compile(ofProbe, probe, compiler), -buildSign),
        inequality.margin() != null,
        inequality.strict());
  }

  private RangeJoinIndex(
      @Nullable Bound below,
      @Nullable Bound above,
      boolean ordered,
      JoinTable table,
      Batch build,
      Worker worker) {
    this.table = table;
    int size = table.size();
    double[] lows = new double[size];
    double[] highs = new double[size];
    this.below = below == null ? null : Placed.of(below, build, lows, worker);
    this.above = above == null ? null : Placed.of(above, build, highs, worker);
    long[] keys = Arrays.stream(table.keyIds()).asLongStream().toArray();
    int[] order =
        RadixSort.order(
            new Batch(
                new Vector[] {
                  new LongVector(keys, null, size),
                  new DoubleVector(below == null ? highs : lows, null, size)
                },
                size),
            new boolean[2],
            0,
            size,
            worker);
    sorted = new IntervalTree(lows, highs, order);
    inBuildOrder = ordered ? new IntervalTree(lows, highs, table.rows()) : null;
    greatest = Gather.doubles(highs, order, size, Scratch.HEAP);
    for (int place = 1; place < size; place++) {
      if (keys[order[place]] == keys[order[place - 1]]) {
        greatest[place] = Math.max(greatest[place], greatest[place - 1]);
      }
    }
  }

  @Override
  public Finder open(Batch probe, Worker worker) {
    // A missing bound is 0 on both sides, and so always holds.
    double[] uppers = below == null ? null : below.limits(probe, worker);
    double[] lowers = above == null ? null : above.limits(probe, worker);
    return (row, keyId, most, found) ->
        find(
            table.start(keyId),
            table.start(keyId + 1),
            uppers == null ? 0 : uppers[row],
            lowers == null ? 0 : lowers[row],
            most,
            found);
  }

  private void find(int start, int end, double upper, double lower, int most, CandidateList found) {
    int first = found.size;
    int to = firstAbove(sorted.lows(), start, end, upper);
    int from = firstAbove(greatest, start, end, Math.nextDown(lower));
    // Sorting a few rows costs less than any search for them in order.
    if (inBuildOrder != null && to - from > STEPS_PER_ROW) {
      if (inBuildOrder.collect(
          start,
          end,
          upper,
          lower,
          most,
          (long) STEPS_PER_ROW * Math.min(most, to - from),
          found)) {
        return;
      }
      found.size = first;
    }
    sorted.collect(
        from,
        to,
        upper,
        lower,
        inBuildOrder == null ? most : Integer.MAX_VALUE,
        Long.MAX_VALUE,
        found);
    if (inBuildOrder != null) {
      found.settle(first);
    }
  }

  /** Without a branch, which would be mispredicted half of the time. The range is not empty. */
  private static int firstAbove(double[] values, int start, int end, double limit) {
    int place = start;
    for (int length = end - start; length > 1; length -= length / 2) {
      place +=
          (length / 2)
              & ~(int) (Double.doubleToRawLongBits(limit - values[place + length / 2] + 0.0) >> 63);
    }
    return values[place] <= limit ? place + 1 : place;
  }
}
