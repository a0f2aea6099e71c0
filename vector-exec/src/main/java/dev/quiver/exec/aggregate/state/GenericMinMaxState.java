package dev.quiver.exec.aggregate.state;

import dev.quiver.core.value.Collation;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The least or greatest value of any type in each group, as a row of some lasting vector. */
final class GenericMinMaxState {
  private static final int MOST_HEADS = 1 << 16;

  private final StringPrefixCache prefixes = new StringPrefixCache();
  private final int sign;
  private @Nullable Vector[] holders = new Vector[0];
  private int[] places = new int[0];
  private long copiedBytes;

  /** The dictionary of the latest codes. */
  private @Nullable Dictionary latest;

  /** Keeps the greatest for a sign of 1, and the least for -1. */
  GenericMinMaxState(int sign) {
    this.sign = sign;
  }

  void add(GroupIds rows, Vector vector, Scratch scratch) {
    if (rows.groupCount > holders.length) {
      holders = Arrays.copyOf(holders, Math.max(rows.groupCount, 2 * holders.length));
      places = Arrays.copyOf(places, holders.length);
    }
    if (vector instanceof DictionaryVector coded) {
      addCodes(rows, coded);
    } else {
      addValues(rows, vector, scratch);
    }
  }

  private void addCodes(GroupIds rows, DictionaryVector coded) {
    Dictionary dictionary = coded.dictionary();
    Vector entries = dictionary.entries();
    latest = dictionary;
    int[] ranks = dictionary.ranksSparing(rows.size);
    for (int row = 0; row < rows.size; row++) {
      int group = rows.ids[row];
      int code = coded.codes()[row];
      boolean wins =
          (ranks != null && isHeldBy(group, entries))
              ? sign * (ranks[code] - ranks[places[group]]) > 0 && ranks[code] > 0
              : beats(entries, code, group);
      if (wins) {
        holders[group] = entries;
        places[group] = code;
      }
    }
  }

  /** Winners point into the batch until its end, so that a group copies at most one of its rows. */
  private void addValues(GroupIds rows, Vector vector, Scratch scratch) {
    int[] changed = scratch.ints(rows.size);
    int count = 0;
    StringVector strings =
        vector instanceof StringVector text && rows.groupCount <= MOST_HEADS ? text : null;
    int[] open = Gather.sequence(0, rows.size, scratch);
    int openCount = strings == null ? rows.size : prefixes.select(rows, strings, sign, open);
    for (int index = 0; index < openCount; index++) {
      int row = open[index];
      int group = rows.ids[row];
      if (!plainlyLoses(vector, row, group) && beats(vector, row, group)) {
        if (!isHeldBy(group, vector)) {
          changed[count++] = group;
          copiedBytes += holders[group] == null ? 64 + Vectors.footprint(vector.get(row)) : 0;
          holders[group] = vector;
        }
        places[group] = row;
      }
    }
    for (int index = 0; index < count; index++) {
      int group = changed[index];
      if (strings != null) {
        prefixes.set(group, strings, places[group]);
      }
      VectorBuilder copy = new VectorBuilder(1);
      if (vector instanceof StringVector
          || vector instanceof LongVector
          || vector instanceof ListVector) {
        copy.append(vector, places[group], 1);
      } else {
        // Any comparison would box it, and again for each row.
        copy.append(vector.get(places[group]));
      }
      holders[group] = copy.build();
      places[group] = 0;
    }
  }

  /**
   * The test of {@link StringPrefixCache}, for what they cannot see: a difference past their
   * length, a winner of this batch, or too many groups.
   */
  private boolean plainlyLoses(Vector vector, int row, int group) {
    if (!(vector instanceof StringVector strings && holders[group] instanceof StringVector best)) {
      return false;
    }
    int start = strings.starts()[row];
    int bestStart = best.starts()[places[group]];
    int common = Math.min(strings.ends()[row] - start, best.ends()[places[group]] - bestStart);
    int index =
        Arrays.mismatch(
            strings.bytes(), start, start + common, best.bytes(), bestStart, bestStart + common);
    if (index < 0) {
      return false;
    }
    int weight = Collation.weight(strings.bytes()[start + index]);
    int bestWeight = Collation.weight(best.bytes()[bestStart + index]);
    return weight * bestWeight != 0 && sign * (weight - bestWeight) < 0;
  }

  @SuppressWarnings("ReferenceEquality") // The question is about this very vector.
  private boolean isHeldBy(int group, Vector vector) {
    return holders[group] == vector;
  }

  private boolean beats(Vector vector, int row, int group) {
    Vector holder = holders[group];
    return !isNull(vector, row)
        && (holder == null || sign * RowOrder.compare(vector, row, holder, places[group]) > 0);
  }

  private static boolean isNull(Vector vector, int row) {
    return vector instanceof FlatVector flat ? flat.isNull(row) : vector.get(row).isNull();
  }

  /**
   * For each group from {@code from} on, the better of its winner here and its row of the rivals.
   */
  Vector against(Vector rivals, int from) {
    if (latest != null && areAllCoded(latest, rivals, from)) {
      return new DictionaryVector(
          latest, Arrays.copyOfRange(places, from, from + rivals.size()), rivals.size());
    }
    VectorBuilder winners = new VectorBuilder(rivals.size());
    for (int row = 0; row < rivals.size(); row++) {
      int group = from + row;
      Vector holder = group < holders.length ? holders[group] : null;
      if (holder != null && !beats(rivals, row, group)) {
        winners.append(holder, places[group], 1);
      } else {
        winners.append(rivals.get(row));
      }
    }
    return winners.build();
  }

  /** A group without a holder is at place 0, which is the code of null. */
  private boolean areAllCoded(Dictionary dictionary, Vector rivals, int from) {
    boolean coded = from + rivals.size() <= holders.length;
    for (int row = 0; coded && row < rivals.size(); row++) {
      coded =
          isNull(rivals, row)
              && (holders[from + row] == null || isHeldBy(from + row, dictionary.entries()));
    }
    return coded;
  }

  long footprint() {
    return 8L * holders.length + copiedBytes + prefixes.footprint();
  }
}
