package dev.quiver.store.index;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Collation;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.StoreOptions;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds rows by equal values in some fields, and among those by the order of one more.
 *
 * <p>A segment is a sorted array of longs, each of 30 bits of the values' hash, the 17-bit rank of
 * the ordered field, and the 17-bit row. Before it lie the number of buckets' bits and, for each
 * value of the hash's first bits, where its entries start.
 */
public final class SortedKeyIndex {
  private static final int ROW_BITS = StoreOptions.LARGEST_GROUP_SHIFT;
  private static final int HASH_SHIFT = 2 * ROW_BITS;
  private static final int ROW_MASK = (1 << ROW_BITS) - 1;
  private static final int ENTRIES_PER_BUCKET = 4;

  /** What sorting takes for each key, and what ranking takes for each row. */
  private static final int BUILD_BYTES_PER_ENTRY = 12;

  private final List<IndexedField> equal;
  private final @Nullable IndexedField ordered;
  private final IndexSegments segments;

  /** The entries of a segment from one position up to another. */
  record EntryRange(IndexSegment segment, int from, int end) {
    int row(int position) {
      return segment.firstRow() + ((int) entry(position) & ROW_MASK);
    }

    int rank(int position) {
      return (int) (entry(position) >>> ROW_BITS) & ROW_MASK;
    }

    private long entry(int position) {
      return segment.data().getAtIndex(ValueLayout.JAVA_LONG, position);
    }

    /**
     * The first position from this one on whose row is live, in a table without an ordered field. A
     * document that is updated again and again leaves a long run of deleted rows with its key.
     */
    int nextLive(int start, CollectionSnapshot collection) {
      RoaringBitmap deleted =
          collection.rowGroups().get(segment.firstRow() >>> collection.groupShift()).deleted();
      int mask = (1 << collection.groupShift()) - 1;
      int position = start;
      while (deleted != null && position < end && deleted.contains(row(position) & mask)) {
        long live = (row(position) & ~mask) + deleted.nextAbsentValue(row(position) & mask);
        position =
            position + 1 < end && row(position + 1) >= live
                ? position + 1
                : first(later -> row(later) >= live);
      }
      return position;
    }

    /** The first position at which the test holds, as it does at all later ones. */
    int first(IntPredicate test) {
      int low = from;
      for (int high = end; low < high; ) {
        int middle = (low + high) >>> 1;
        if (test.test(middle)) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }
  }

  /** The table for a prefix of an index's fields. */
  public SortedKeyIndex(List<IndexedField> fields, int prefix) {
    equal = fields.subList(0, prefix);
    ordered = prefix < fields.size() && !fields.get(prefix).expands() ? fields.get(prefix) : null;
    String paths =
        new ArrayValue(equal.stream().<Value>map(field -> Value.of(field.toString())).toList())
            .toString();
    // The ranks of strings follow ICU's collation, which can change with its version.
    segments =
        new IndexSegments(
            "keys 1 " + paths + (ordered == null ? "" : " " + ordered + " " + Collation.version()),
            (documents, firstRow, size, _, budget) -> build(documents, firstRow, size, budget));
  }

  IndexSegments segments() {
    return segments;
  }

  /** The field by whose values the rows with equal keys are ordered, if any. */
  @Nullable IndexedField ordered() {
    return ordered;
  }

  /** The hash of a key without fields is 0. */
  static long extend(long hash, long valueHash) {
    return ValueHash.combine(hash, valueHash);
  }

  static long hash(List<Value> key) {
    long hash = 0;
    for (Value value : key) {
      hash = extend(hash, ValueHash.of(value));
    }
    return hash;
  }

  /** The entries whose keys may have the hash. */
  static EntryRange find(IndexSegment segment, long hash) {
    MemorySegment data = segment.data();
    int bucket = bucket(hash, data.getAtIndex(ValueLayout.JAVA_INT, 0));
    EntryRange all =
        new EntryRange(
            segment,
            data.getAtIndex(ValueLayout.JAVA_INT, 1 + bucket),
            data.getAtIndex(ValueLayout.JAVA_INT, 2 + bucket));
    long sought = hash >> HASH_SHIFT;
    int from = all.first(position -> all.entry(position) >> HASH_SHIFT >= sought);
    return new EntryRange(
        segment,
        from,
        from == all.end() || all.entry(from) >> HASH_SHIFT != sought
            ? from
            : all.first(position -> all.entry(position) >> HASH_SHIFT > sought));
  }

  private static int bucket(long hash, int bits) {
    return (int) (hash >>> (Long.SIZE - bits));
  }

  private MemorySegment build(Column documents, int firstRow, int size, BuildBudget budget) {
    KeyHashes keys = KeyHashes.of(equal, documents, firstRow, size, budget);
    budget.reserve(BUILD_BYTES_PER_ENTRY * ((long) keys.count() + size));
    int[] ranks =
        ordered == null
            ? new int[size]
            : RowOrder.ranks(budget.read(ordered, documents, firstRow, size));
    int bits =
        Integer.SIZE
            - Integer.numberOfLeadingZeros(
                equal.isEmpty() ? 1 : keys.count() / (2 * ENTRIES_PER_BUCKET) + 1);
    int buckets = 1 << bits;
    int header = (buckets + 3) / 2;
    int[] starts = new int[buckets + 1];
    starts[0] = header;
    for (int index = 0; index < keys.count(); index++) {
      starts[bucket(keys.hashes()[index], bits) + 1]++;
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    long[] words = new long[header + keys.count()];
    int[] next = starts.clone();
    for (int index = 0; index < keys.count(); index++) {
      long hash = keys.hashes()[index];
      int row = keys.rows()[index];
      words[next[bucket(hash, bits)]++] =
          (hash >> HASH_SHIFT << HASH_SHIFT) | ((long) ranks[row] << ROW_BITS) | row;
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      Arrays.sort(words, starts[bucket], starts[bucket + 1]);
    }
    MemorySegment data = MemorySegment.ofArray(words);
    data.setAtIndex(ValueLayout.JAVA_INT, 0, bits);
    MemorySegment.copy(starts, 0, data, ValueLayout.JAVA_INT, Integer.BYTES, starts.length);
    return data;
  }
}
