package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;

/**
 * Arrays that runs of rows share, as the rows of a loop share their outer row's. Each is worked on,
 * or hashed, once for its run.
 */
public final class SharedLists {
  /** Hashing an element costs about as much as comparing it this often. */
  private static final int REPEATS = 8;

  private SharedLists() {}

  public static boolean pays(ListVector lists) {
    if (lists.size() < 2 || lists.elements().size() < REPEATS) {
      return false;
    }
    long all = 0;
    long hashed = lists.size();
    for (int row = 0; row < lists.size(); row++) {
      all += lists.length(row);
      hashed += isRepeat(lists, row) ? 0 : lists.length(row);
    }
    return all > REPEATS * hashed;
  }

  /** The first row of each run, and for each row the number of its run. */
  public record Runs(int[] firsts, int count, int[] ofRow) {
    /** Spreads one result for each run over the run's rows. */
    public Vector spread(Vector results, int size, Scratch scratch) {
      return results.take(ofRow, size, scratch);
    }
  }

  public static Runs runs(ListVector lists, Scratch scratch) {
    int[] firsts = scratch.ints(lists.size());
    int[] ofRow = scratch.ints(lists.size());
    int count = 0;
    for (int row = 0; row < lists.size(); row++) {
      if (!isRepeat(lists, row) || lists.isNull(row) != lists.isNull(row - 1)) {
        firsts[count++] = row;
      }
      ofRow[row] = count - 1;
    }
    return new Runs(firsts, count, ofRow);
  }

  private static boolean isRepeat(ListVector lists, int row) {
    return row > 0
        && lists.starts()[row] == lists.starts()[row - 1]
        && lists.ends()[row] == lists.ends()[row - 1];
  }

  /** The rows whose array holds their value, which need not have been read. */
  public static long[] contain(ListVector lists, Vector values, Scratch scratch) {
    return ValueSet.found(find(lists, values, scratch), lists.size(), scratch);
  }

  static int[] find(ListVector lists, Vector values, Scratch scratch) {
    return find(
        lists,
        new FlattenedArrays(values, Gather.sequence(0, lists.size() + 1, scratch), lists.size()),
        scratch);
  }

  /** For each wanted element, its first position in the array of its row, or -1. */
  static int[] find(ListVector lists, FlattenedArrays wanted, Scratch scratch) {
    int[] places = Gather.repeat(-1, wanted.total(), scratch);
    boolean byRow =
        lists.elements() instanceof ReferenceVector held
            && wanted.values() instanceof ReferenceVector sought
            && held.column() == sought.column()
            && held.column().isIdentity();
    for (int row = 0, end = 1; row < lists.size(); row = end++) {
      while (end < lists.size() && isRepeat(lists, end)) {
        end++;
      }
      int first = wanted.offsets()[row];
      int count = wanted.offsets()[end] - first;
      if (count > 0 && lists.length(row) > 0) {
        int mark = scratch.mark();
        Vector held = lists.elements().slice(lists.starts()[row], lists.length(row), scratch);
        Vector sought = wanted.values().slice(first, count, scratch);
        int[] found =
            byRow
                ? findRows((ReferenceVector) held, (ReferenceVector) sought, scratch)
                : new ValueSet(held, false).find(VariantSplit.read(sought, scratch), scratch);
        System.arraycopy(found, 0, places, first, count);
        scratch.release(mark);
      }
    }
    return places;
  }

  /**
   * A table of its own, in scratch memory: with a {@link ValueSet} for each array, a filter on 14
   * million paths took 1.35 times as long.
   */
  private static int[] findRows(ReferenceVector held, ReferenceVector sought, Scratch scratch) {
    int[] rows = held.rows();
    int last = (int) Math.min(1 << 30, 8L * Integer.highestOneBit(held.size())) - 1;
    int[] slots = Gather.repeat(-1, last + 1, scratch);
    for (int place = held.size() - 1; place >= 0; place--) {
      slots[slot(slots, last, rows, rows[place])] = place;
    }
    int[] found = scratch.ints(sought.size());
    for (int index = 0; index < sought.size(); index++) {
      found[index] = slots[slot(slots, last, rows, sought.rows()[index])];
    }
    return found;
  }

  private static int slot(int[] slots, int last, int[] rows, int row) {
    int slot = (int) ((row * ValueHash.MULTIPLIER) >>> 33) & last;
    while (slots[slot] >= 0 && rows[slots[slot]] != row) {
      slot = (slot + 1) & last;
    }
    return slot;
  }

  /** The elements of each shared array that its row wants, once each and in the array's order. */
  static ListVector pick(ListVector lists, FlattenedArrays wanted, Scratch scratch) {
    int[] places = find(lists, wanted, scratch);
    int[] offsets = scratch.ints(lists.size() + 1);
    int count = 0;
    for (int row = 0; row < lists.size(); row++) {
      int first = count;
      for (int index = wanted.offsets()[row]; index < wanted.offsets()[row + 1]; index++) {
        int place = places[index];
        places[count] = lists.starts()[row] + place;
        count += ~place >>> 31;
      }
      Arrays.sort(places, first, count);
      int end = count;
      count = Math.min(first + 1, end);
      for (int index = count; index < end; index++) {
        places[count] = places[index];
        count += places[count] != places[count - 1] ? 1 : 0;
      }
      offsets[row] = first;
    }
    offsets[lists.size()] = count;
    return new FlattenedArrays(
            count == 0 ? Constant.NULL.repeat(0) : lists.elements().take(places, count, scratch),
            offsets,
            lists.size())
        .toList(scratch);
  }
}
