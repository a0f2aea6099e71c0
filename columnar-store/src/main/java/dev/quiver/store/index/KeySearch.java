package dev.quiver.store.index;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Column;
import dev.quiver.store.CollectionSnapshot;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Searches a {@link SortedKeyIndex}. The arguments are an array of sought values for each field of
 * its key, then the lower and the upper bound of the ordered field where there are such.
 *
 * @param first how many rows are needed from one end of the order; 0 for all
 */
public record KeySearch(
    SortedKeyIndex table, int keyFields, Bound lower, Bound upper, long first, boolean descending)
    implements IndexSearch {
  /** Past this many combinations of sought values, testing every row is cheaper. */
  private static final long MAX_KEYS = 1 << 20;

  private static final int MAX_BATCH = 2048;

  /** One end of a range. */
  public enum Bound {
    NONE,
    INCLUSIVE,
    EXCLUSIVE
  }

  @Override
  public Finder open(CollectionSnapshot collection, Runnable checkCancelled) {
    List<IndexSegment> segments = table.segments().of(collection, checkCancelled);
    IndexedField ordered = table.ordered();
    Column values =
        ordered == null ? collection.documents() : ordered.column(collection.documents());
    return (arguments, found) -> {
      long[] hashes = hashes(arguments);
      if (hashes == null) {
        found.addAll();
        return;
      }
      for (long hash : hashes) {
        found.checkCancelled();
        for (IndexSegment segment : segments) {
          SortedKeyIndex.EntryRange stretch =
              narrow(SortedKeyIndex.find(segment, hash), values, arguments);
          if (first > 0) {
            addFirst(stretch, found);
          } else if (ordered == null) {
            for (int position = stretch.nextLive(stretch.from(), collection);
                position < stretch.end();
                position = stretch.nextLive(position + 1, collection)) {
              found.add(stretch.row(position));
            }
          } else {
            for (int position = stretch.from(); position < stretch.end(); position++) {
              found.add(stretch.row(position));
            }
          }
        }
      }
    };
  }

  private long @Nullable [] hashes(List<Value> arguments) {
    long[] hashes = {0};
    for (Value sought : arguments.subList(0, keyFields)) {
      List<Value> values = sought instanceof ArrayValue array ? array.elements() : List.of();
      if ((long) hashes.length * values.size() > MAX_KEYS) {
        return null;
      }
      long[] longer = new long[hashes.length * values.size()];
      for (int index = 0; index < longer.length; index++) {
        longer[index] =
            SortedKeyIndex.extend(
                hashes[index % hashes.length], ValueHash.of(values.get(index / hashes.length)));
      }
      hashes = longer;
    }
    return hashes.length > 1 ? Arrays.stream(hashes).distinct().toArray() : hashes;
  }

  private SortedKeyIndex.EntryRange narrow(
      SortedKeyIndex.EntryRange all, Column values, List<Value> arguments) {
    if (lower == Bound.NONE && upper == Bound.NONE) {
      return all;
    }
    return new SortedKeyIndex.EntryRange(
        all.segment(),
        lower == Bound.NONE
            ? all.from()
            : position(all, values, arguments.get(keyFields), lower == Bound.EXCLUSIVE),
        upper == Bound.NONE
            ? all.end()
            : position(all, values, arguments.getLast(), upper == Bound.INCLUSIVE));
  }

  /** Where the values that equal the bound start, or end. */
  private static int position(
      SortedKeyIndex.EntryRange stretch, Column values, Value bound, boolean after) {
    return stretch.first(
        at -> ValueOrder.compare(values.get(stretch.row(at)), bound) >= (after ? 1 : 0));
  }

  /** Adds rows from one end until enough have passed, and then the rest of the last one's ties. */
  private void addFirst(SortedKeyIndex.EntryRange stretch, IndexCandidates found) {
    int size = stretch.end() - stretch.from();
    int step = descending ? -1 : 1;
    int start = descending ? stretch.end() - 1 : stretch.from();
    int taken = 0;
    for (long passed = 0; taken < size && passed < first; ) {
      int[] rows =
          new int[Math.min(size - taken, Math.clamp(Math.max(first, taken), 1, MAX_BATCH))];
      for (int index = 0; index < rows.length; index++) {
        rows[index] = stretch.row(start + step * taken++);
      }
      int count = found.retain(rows, rows.length);
      for (int index = 0; index < count; index++) {
        found.add(rows[index]);
      }
      passed += count;
    }
    for (;
        taken < size
            && stretch.rank(start + step * taken) == stretch.rank(start + step * (taken - 1));
        taken++) {
      found.add(stretch.row(start + step * taken));
    }
  }
}
