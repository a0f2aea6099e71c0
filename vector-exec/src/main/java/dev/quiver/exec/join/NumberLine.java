package dev.quiver.exec.join;

import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.DictionaryCache;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.sort.RadixSort;
import org.jspecify.annotations.Nullable;

/**
 * Places values of any type among doubles so that a lesser value never lies further on. Numbers
 * stand for themselves. If a join's build side has other values, all are placed by their rank among
 * those.
 */
final class NumberLine {
  /** Stands for all that lies beyond the numbers. */
  static final double END = Double.MAX_VALUE;

  /** The build side's values in order; absent if they are all numbers or null. */
  private final @Nullable Vector sorted;

  private final DictionaryCache<double[]> entryPlaces = new DictionaryCache<>(double[].class);

  /** Writes the build values' own places. */
  NumberLine(Vector build, double[] places, Worker worker) {
    int size = build.size();
    if (build instanceof LongVector || build instanceof DoubleVector) {
      sorted = null;
      System.arraycopy(numbers(build, worker.scratch()), 0, places, 0, size);
      return;
    }
    Vector lasting = Vectors.copy(build);
    int[] order = RadixSort.order(Batch.of(lasting), new boolean[1], 0, size, worker);
    sorted = lasting.take(order, size, Scratch.HEAP);
    for (int place = 0; place < size; place++) {
      boolean tie = place > 0 && RowOrder.compare(sorted, place - 1, sorted, place) == 0;
      places[order[place]] = tie ? places[order[place - 1]] : place;
    }
  }

  /** The places of values that have been read, in memory that the caller may change. */
  double[] places(Vector values, Scratch scratch) {
    if (sorted == null) {
      return numbers(values, scratch);
    }
    double[] places = scratch.doubles(values.size());
    if (values instanceof DictionaryVector coded && coded.dictionary().size() <= 1 << 16) {
      // No place is 0 once it is moved up by one, so threads can fill in the entries as they meet
      // them.
      double[] known = entryPlaces.get(coded.dictionary(), entries -> new double[entries.size()]);
      for (int row = 0; row < values.size(); row++) {
        int code = coded.codes()[row];
        known[code] = known[code] == 0 ? rank(sorted, values, row) + 1 : known[code];
        places[row] = known[code] - 1;
      }
    } else if (values instanceof TemporalVector times
        && sorted instanceof TemporalVector line
        && times.isLike(line)
        && times.validity() == null
        && line.validity() == null) {
      for (int row = 0; row < values.size(); row++) {
        places[row] = rank(line.ticks(), line.size(), times.ticks()[row]);
      }
    } else {
      for (int row = 0; row < values.size(); row++) {
        places[row] = rank(sorted, values, row);
      }
    }
    return places;
  }

  /** The place of the first equal value, or else halfway before the first greater one. */
  private static double rank(Vector line, Vector values, int row) {
    int low = 0;
    for (int high = line.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (RowOrder.compare(line, middle, values, row) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < line.size() && RowOrder.compare(line, low, values, row) == 0 ? low : low - 0.5;
  }

  private static double rank(long[] line, int size, long tick) {
    int place = 0;
    for (int length = size; length > 1; length -= length / 2) {
      place += line[place + length / 2 - 1] < tick ? length / 2 : 0;
    }
    return line[place] == tick ? place : line[place] < tick ? place + 0.5 : place - 0.5;
  }

  /** Numbers as they are, what sorts before them at one end, and what sorts after at the other. */
  static double[] numbers(Vector given, Scratch scratch) {
    Vector values = Vectors.flatten(given, scratch);
    double[] places = scratch.doubles(values.size());
    if (values instanceof DoubleVector doubles && doubles.validity() == null) {
      System.arraycopy(doubles.values(), 0, places, 0, values.size());
    } else if (values instanceof LongVector integers && integers.validity() == null) {
      Doubles.widen(integers.values(), values.size(), places);
    } else {
      for (int row = 0; row < values.size(); row++) {
        Value value = values.get(row);
        places[row] =
            value instanceof NumberValue number
                ? number.asDouble()
                : value.isNull() || value instanceof BooleanValue ? -END : END;
      }
    }
    return places;
  }
}
