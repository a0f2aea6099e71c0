package dev.quiver.exec.sort;

import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the last row that a top-N holds. A later row matters only if it sorts before it.
 *
 * <p>For {@code SORT d.v DESC LIMIT 3}, once 9, 8 and 5 are held the threshold is 5, and rows with
 * 5 or less are dropped unsorted. It compares all keys, of any type. A top-N for each of many
 * groups cannot afford a row of keys for each, and uses {@link PartitionedTopNThresholds}. Those
 * look at one key and keep ties: in place of this, they made a top ten of 10 million rows take 1.7
 * to 2 times as long.
 */
final class TopNThreshold {
  private final boolean[] descending;
  private Batch keys;

  /**
   * The entries of the latest dictionary that sort after the first key. They stay so as it
   * tightens.
   */
  private long[] losers = new long[0];

  private @Nullable Dictionary latest;

  /** How many entries the last batch had to compare. */
  private int comparisons;

  /** Takes one lasting row of keys. */
  TopNThreshold(Batch keys, boolean[] descending) {
    this.keys = keys;
    this.descending = descending;
  }

  /** Takes keys that sort no later than the present ones. */
  void tighten(Batch better) {
    keys = better;
  }

  Value firstKey() {
    return keys.column(0).get(0);
  }

  /** Writes the positions of the rows that sort before this one, and gives their number. */
  int select(Vector[] candidates, int[] rows) {
    int count = mayPrecede(candidates[0], rows);
    // Key by key, so that the loop over ties is typed. A row that is known to precede is kept as
    // its complement.
    for (int key = 0; key < descending.length; key++) {
      count = dropLater(candidates[key], keys.column(key), descending[key] ? -1 : 1, rows, count);
    }
    int kept = 0;
    for (int index = 0; index < count; index++) {
      int row = rows[index];
      rows[kept] = ~row;
      kept += row >>> 31;
    }
    return kept;
  }

  private static int dropLater(
      Vector candidates, Vector bound, int direction, int[] rows, int count) {
    long[] integers =
        candidates instanceof LongVector all
                && all.validity() == null
                && bound.get(0) instanceof LongValue
            ? all.values()
            : null;
    long last = bound.get(0) instanceof LongValue(long integer) ? integer : 0;
    int kept = 0;
    for (int index = 0; index < count; index++) {
      int row = rows[index];
      int order =
          row < 0
              ? 0
              : direction
                  * (integers != null
                      ? Long.compare(integers[row], last)
                      : compare(candidates, row, bound));
      rows[kept] = order < 0 ? ~row : row;
      kept += order <= 0 ? 1 : 0;
    }
    return kept;
  }

  private static int compare(Vector candidates, int row, Vector bound) {
    return candidates instanceof DictionaryVector a
            && bound instanceof DictionaryVector b
            && a.dictionary() == b.dictionary()
            && a.codes()[row] == b.codes()[0]
        ? 0
        : Integer.signum(RowOrder.compare(candidates, row, bound, 0));
  }

  /**
   * A tight loop that drops most rows by the first key alone, and keeps any that it is unsure of.
   */
  private int mayPrecede(Vector first, int[] rows) {
    int size = first.size();
    int count = 0;
    double sign = descending[0] ? -1 : 1;
    if (firstKey() instanceof NumberValue number
        && first instanceof FlatVector flat
        && (flat.validity() == null || descending[0])) {
      // Null rows hold zero. Descending, they sort last, so that dropping them is right.
      double bound = sign * number.asDouble();
      if (first instanceof DoubleVector doubles) {
        double[] values = doubles.values();
        for (int row = 0; row < size; row++) {
          if (sign * values[row] <= bound) {
            rows[count++] = row;
          }
        }
        return count;
      }
      if (first instanceof LongVector integers) {
        long[] values = integers.values();
        for (int row = 0; row < size; row++) {
          if (sign * (double) values[row] <= bound) {
            rows[count++] = row;
          }
        }
        return count;
      }
    }
    if (first instanceof TemporalVector times
        && (times.validity() == null || descending[0])
        && firstKey() instanceof StringValue(String text)
        && times.format().parse(text) != TimeFormat.NOT_PRINTED) {
      long direction = descending[0] ? -1 : 1;
      long bound = direction * times.format().parse(text);
      long[] ticks = times.ticks();
      for (int row = 0; row < size; row++) {
        if (direction * ticks[row] <= bound) {
          rows[count++] = row;
        }
      }
      return count;
    }
    if (first instanceof DictionaryVector coded) {
      return mayPrecede(coded, rows);
    }
    for (int row = 0; row < size; row++) {
      rows[row] = row;
    }
    return size;
  }

  /** Without ranks, it compares each entry that it has not yet seen to lose. */
  private int mayPrecede(DictionaryVector coded, int[] rows) {
    Dictionary dictionary = coded.dictionary();
    int[] codes = coded.codes();
    int direction = descending[0] ? -1 : 1;
    int count = 0;
    if (keys.column(0) instanceof DictionaryVector bound
        && bound.dictionary() == dictionary
        && dictionary.ranksSparing(comparisons) instanceof int[] ranks) {
      int rank = direction * ranks[bound.codes()[0]];
      for (int row = 0; row < coded.size(); row++) {
        if (direction * ranks[codes[row]] <= rank) {
          rows[count++] = row;
        }
      }
      return count;
    }
    if (dictionary != latest) {
      latest = dictionary;
      losers = new long[Bits.words(dictionary.size())];
    }
    comparisons = 0;
    for (int row = 0; row < coded.size(); row++) {
      if (!Bits.get(losers, codes[row])) {
        comparisons++;
        if (direction * compare(coded, row, keys.column(0)) > 0) {
          Bits.set(losers, codes[row]);
        } else {
          rows[count++] = row;
        }
      }
    }
    return count;
  }
}
