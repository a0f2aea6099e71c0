package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.KeyProjection;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.sort.RadixSort;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a join's candidates by two of its comparisons, {@code low <= upper AND high >= lower},
 * where {@code low} and {@code high} read the table and the bounds read the probing row. Each key's
 * rows are sorted by {@code low}, so the first comparison ends the range that can match, and the
 * greatest {@code high} so far starts it. That suits both a value between bounds and an interval
 * around a value.
 */
final class BandJoinIndex {
  /** Sorting costs about as much as testing this many pairs for each row. */
  static final int PAIRS_PER_ROW = 128;

  /** Fewer candidates than this are tested sooner than they are searched. */
  static final int LEAST_CANDIDATES = 32;

  /**
   * What a band evaluates, on the columns of the join's residual condition.
   *
   * @param ends gives low and high
   * @param bounds gives upper and lower
   */
  record Spec(Projection ends, Projection bounds) {
    /** Null unless the condition has both comparisons, and cannot tell on which pairs it runs. */
    static @Nullable Spec of(
        Expression condition, BatchLayout probe, BatchLayout build, OperatorCompiler compiler) {
      if (!condition.isQuiet()) {
        return null;
      }
      List<Expression> below = null;
      List<Expression> above = null;
      for (Expression conjunct : condition.conjuncts()) {
        List<Expression> sides = ascending(conjunct);
        if (!sides.isEmpty()
            && readsOnly(sides.getFirst(), build)
            && readsOnly(sides.getLast(), probe)) {
          below = below == null ? sides : below;
        } else if (!sides.isEmpty()
            && readsOnly(sides.getLast(), build)
            && readsOnly(sides.getFirst(), probe)) {
          above = above == null ? sides : above;
        }
      }
      return below == null || above == null
          ? null
          : new Spec(
              Projection.compile(List.of(below.getFirst(), above.getLast()), build, compiler),
              Projection.compile(List.of(below.getLast(), above.getFirst()), probe, compiler));
    }

    /** The lesser and the greater side of a comparison of order; none for anything else. */
    private static List<Expression> ascending(Expression conjunct) {
      return switch (conjunct.operator()) {
        case LESS, LESS_OR_EQUAL -> conjunct.arguments();
        case GREATER, GREATER_OR_EQUAL -> conjunct.arguments().reversed();
        case null, default -> List.of();
      };
    }

    private static boolean readsOnly(Expression expression, BatchLayout layout) {
      Set<Variable> read = expression.variables();
      return !read.isEmpty() && layout.variables().containsAll(read);
    }
  }

  private static final int MOST_ENTRIES = 1 << 16;

  private final boolean hasOneKey;
  private final Map<List<Object>, int[]> known = new ConcurrentHashMap<>();
  private final int[] rows;
  private final Vector lows;

  /** At each position, the greatest high among its key's rows up to there. */
  private final Vector highs;

  BandJoinIndex(Spec spec, JoinTable table, int[] columns, Worker worker) {
    int size = table.size();
    hasOneKey = table.index().idCount() == 1;
    Vector[] ends =
        KeyProjection.read(
            spec.ends(), table.payload().project(columns).slice(0, size, worker.scratch()), worker);
    Vector low = Vectors.copy(ends[0]);
    Vector high = Vectors.copy(ends[1]);
    long[] keys = new long[size];
    for (int id = 0; id < table.index().idCount(); id++) {
      for (int place = table.start(id); place < table.start(id + 1); place++) {
        keys[table.rows()[place]] = id;
      }
    }
    rows =
        RadixSort.order(
            new Batch(new Vector[] {new LongVector(keys, null, size), low}, size),
            new boolean[2],
            0,
            size,
            worker);
    lows = low.take(rows, size, Scratch.HEAP);
    int[] greatest = rows.clone();
    for (int place = 1; place < size; place++) {
      if (keys[rows[place]] == keys[rows[place - 1]]
          && RowOrder.compare(high, greatest[place - 1], high, rows[place]) > 0) {
        greatest[place] = greatest[place - 1];
      }
    }
    highs = high.take(greatest, size, Scratch.HEAP);
  }

  /** What a band over these columns takes: both ends twice, and the arrays that sort them. */
  static long footprint(Batch columns) {
    return 2 * Arrays.stream(columns.columns()).mapToLong(Vectors::footprint).sum()
        + 64L * columns.size();
  }

  /** As {@link JoinTable#rows}, in another order within each key. */
  int[] rows() {
    return rows;
  }

  /** Shrinks each hit's range of {@link #rows} to what its bounds allow. */
  void narrow(Vector[] bounds, int[] hits, int count, int[] starts, int[] ends) {
    int[] upper = places(0, bounds[0]);
    int[] lower = places(1, bounds[1]);
    for (int hit = 0; hit < count; hit++) {
      int start = starts[hit];
      int end = ends[hit];
      ends[hit] = firstAbove(lows, start, end, bounds[0], hits[hit], 0, upper);
      starts[hit] =
          Math.min(ends[hit], firstAbove(highs, start, end, bounds[1], hits[hit], -1, lower));
    }
  }

  /** With one key, a dictionary's entry always leads to the same place, which is kept plus one. */
  private int[] places(int side, Vector bounds) {
    return hasOneKey
            && bounds instanceof DictionaryVector coded
            && coded.dictionary().size() <= MOST_ENTRIES
        ? known.computeIfAbsent(
            List.of(side, coded.dictionary()), _ -> new int[coded.dictionary().size()])
        : new int[0];
  }

  private static int firstAbove(
      Vector values, int start, int end, Vector bounds, int row, int order, int[] places) {
    if (places.length == 0) {
      return firstAbove(values, start, end, bounds, row, order);
    }
    int code = ((DictionaryVector) bounds).codes()[row];
    int place = places[code] - 1;
    if (place < 0) {
      place = firstAbove(values, start, end, bounds, row, order);
      places[code] = place + 1;
    }
    return place;
  }

  /** The first place whose value's order against the bound is above {@code order}. */
  private static int firstAbove(
      Vector values, int start, int end, Vector bounds, int row, int order) {
    if (values instanceof DoubleVector sorted
        && sorted.validity() == null
        && bounds instanceof DoubleVector limits
        && !limits.isNull(row)) {
      double limit = limits.values()[row];
      return firstAbove(sorted.values(), start, end, order < 0 ? Math.nextDown(limit) : limit);
    }
    int low = start;
    for (int high = end; low < high; ) {
      int middle = (low + high) >>> 1;
      if (RowOrder.compare(values, middle, bounds, row) > order) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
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
