package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.HashSlots;
import dev.quiver.exec.hash.IntegerSet;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.kernel.LoopDispatch;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A hash table over the rows of a lasting vector, by AQL's equality. */
public final class ValueSet {
  private final Vector values;

  /** An entry is one more than its row's position. */
  private final HashSlots table;

  private final @Nullable IntegerSet integers;

  /** The same values as ticks of each format that was sought. */
  private final Map<TimeFormat, ValueSet> ticks = new ConcurrentHashMap<>();

  public ValueSet(Vector rows) {
    this(rows, true);
  }

  /**
   * For a set that is searched once, {@code bitmap} is false, since one would not repay its making.
   */
  ValueSet(Vector rows, boolean bitmap) {
    values = VariantSplit.read(rows, Scratch.HEAP);
    table = new HashSlots(2 * Math.min(1 << 28, values.size()));
    long[] hashes = RowHashes.of(values, Scratch.HEAP);
    for (int row = 0; row < values.size(); row++) {
      int position = locate((int) hashes[row], values, row);
      if (table.slots()[position] == 0) {
        table.slots()[position] = HashSlots.slot((int) hashes[row], row + 1);
      }
    }
    integers = bitmap ? IntegerSet.of(values) : null;
  }

  /** The set of an array's elements; empty for any other value. */
  static Optional<ValueSet> ofElements(Constant constant) {
    return FlattenedArrays.ofConstant(constant).map(ValueSet::new);
  }

  /** The slot that holds the row's value, or the free one that would. */
  private int locate(int hash, Vector vector, int row) {
    long[] slots = table.slots();
    int position = table.seek(table.home(hash), hash);
    while (slots[position] != 0
        && !RowEquality.equal(values, (int) slots[position] - 1, vector, row)) {
      position = table.seek(position + 1, hash);
    }
    return position;
  }

  /** For each row, the position of the first equal value in the set, or -1. */
  public int[] find(Vector vector, Scratch scratch) {
    long[] hashes = RowHashes.of(vector, scratch);
    int[] found = scratch.ints(vector.size());
    if (values instanceof LongVector held
        && held.validity() == null
        && vector instanceof LongVector sought
        && sought.validity() == null) {
      find(held.values(), sought, hashes, found);
      return found;
    }
    for (int row = 0; row < vector.size(); row++) {
      found[row] = (int) table.slots()[locate((int) hashes[row], vector, row)] - 1;
    }
    return found;
  }

  private void find(long[] held, LongVector sought, long[] hashes, int[] found) {
    long[] slots = table.slots();
    for (int row = 0; row < sought.size(); row++) {
      int position = table.home((int) hashes[row]);
      while (slots[position] != 0 && held[(int) slots[position] - 1] != sought.values()[row]) {
        position = (position + 1) & (slots.length - 1);
      }
      found[row] = (int) slots[position] - 1;
    }
  }

  /** The rows whose values are in the set. */
  long[] contains(Vector vector, Scratch scratch) {
    int size = vector.size();
    if (vector instanceof TemporalVector times) {
      return ticks
          .computeIfAbsent(
              times.format(),
              format -> new ValueSet(TemporalVector.ticksOf(values, format, Scratch.HEAP)))
          .contains(times.asIntegers(), scratch);
    }
    return integers != null && vector instanceof LongVector
        ? integers.contains(vector, scratch)
        : found(find(vector, scratch), size, scratch);
  }

  /** The rows to which a search gave a position, and not -1. */
  static long[] found(int[] places, int count, Scratch scratch) {
    long[] mask = scratch.longs(Bits.words(count));
    LoopDispatch.forSize(count).between(places, 0, count, 0, Integer.MAX_VALUE, mask);
    return mask;
  }
}
