package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.encoding.Names;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** No two documents have the same key. */
final class UniqueConstraint implements IndexRule {
  /** Hashing and sorting a row costs about as much as this many probes of a segment. */
  private static final int PROBES_PER_ROW = 4;

  private static final int BULK_ROWS = 1024;

  /** A hash in a list that has room to grow, in the array that is sorted, and in the sort's own. */
  private static final long BYTES_PER_HASH = 24;

  private final IndexDefinition index;
  private final List<IndexedField> fields;
  private final SortedKeyIndex table;
  private final boolean sparse;
  private final boolean mayRepeat;

  UniqueConstraint(IndexDefinition index, List<IndexedField> fields) {
    this.index = index;
    this.fields = fields;
    table = new SortedKeyIndex(fields, fields.size());
    sparse = index.is("sparse");
    mayRepeat = index.is("deduplicate");
  }

  @Override
  public List<IndexedField> fields() {
    return fields;
  }

  @Override
  public @Nullable AqlException objection(
      CollectionSnapshot collection, List<Value> values, int ownRow) {
    for (int position = 0; sparse && position < fields.size(); position++) {
      if (values.get(position).isNull()) {
        return null;
      }
    }
    List<List<Value>> keys = KeyHashes.keys(fields, values);
    Set<ValueKey> seen = new HashSet<>();
    for (List<Value> key : keys) {
      if (keys.size() > 1 && !seen.add(new ValueKey(new ArrayValue(key)))) {
        if (!mayRepeat) {
          return violation(
              "the document has the value " + (key.size() == 1 ? key.getFirst() : key) + " twice");
        }
        continue;
      }
      int other = holder(collection, key, ownRow);
      if (other >= 0) {
        return violation(
            "conflicting key: "
                + Casts.toText(collection.documents().attribute(Names.KEY).get(other)));
      }
    }
    return null;
  }

  private int holder(CollectionSnapshot collection, List<Value> key, int ownRow) {
    long hash = SortedKeyIndex.hash(key);
    for (IndexSegment segment : table.segments().of(collection, () -> {})) {
      SortedKeyIndex.EntryRange stretch = SortedKeyIndex.find(segment, hash);
      for (int position = stretch.nextLive(stretch.from(), collection);
          position < stretch.end();
          position = stretch.nextLive(position + 1, collection)) {
        int row = stretch.row(position);
        if (row != ownRow && has(collection, row, key)) {
          return row;
        }
      }
    }
    return -1;
  }

  private boolean has(CollectionSnapshot collection, int row, List<Value> key) {
    for (int position = 0; position < fields.size(); position++) {
      IndexedField field = fields.get(position);
      Value sought = key.get(position);
      if (field.entries(field.column(collection.documents()).get(row)).stream()
          .noneMatch(entry -> ValueOrder.equal(entry, sought))) {
        return false;
      }
    }
    return true;
  }

  private AqlException violation(String detail) {
    return new AqlException(
        ErrorCode.UNIQUE_CONSTRAINT_VIOLATED,
        "unique constraint violated - in index "
            + index.name()
            + " of type "
            + index.type()
            + " over '"
            + fields.stream().map(IndexedField::toString).collect(Collectors.joining(", "))
            + "'; "
            + detail);
  }

  /** For many rows, one sort of all hashes is cheaper than probing every segment for each. */
  @Override
  public RoaringBitmap suspects(CollectionSnapshot collection, RoaringBitmap rows) {
    long count = rows.getLongCardinality();
    if (count < BULK_ROWS
        || count * (collection.rowGroups().size() + PROBES_PER_ROW)
            < PROBES_PER_ROW * collection.count()) {
      return rows;
    }
    // Each pass takes a share of the hashes that fits a quarter of the memory limit.
    long passes =
        1
            + BYTES_PER_HASH
                * collection.count()
                / Math.max(1 << 20, collection.memory().limit() / 4);
    RoaringBitmap suspects = new RoaringBitmap();
    for (int pass = 0; pass < passes; pass++) {
      int share = pass;
      long[] repeated =
          repeatedHashes(collection, hash -> passes == 1 || (hash >>> 1) % passes == share);
      if (repeated.length > 0) {
        forEachKey(
            collection,
            (hash, row) -> {
              if (Arrays.binarySearch(repeated, hash) >= 0 && rows.contains(row)) {
                suspects.add(row);
              }
            });
      }
    }
    return suspects;
  }

  /** Those of the wanted hashes that several keys have, in ascending order. */
  private long[] repeatedHashes(CollectionSnapshot collection, LongPredicate wanted) {
    try (MemoryBudget memory = collection.memory().forBuilding()) {
      LongArrayList all = new LongArrayList();
      forEachKey(
          collection,
          (hash, _) -> {
            if (wanted.test(hash)) {
              if (all.size() % BULK_ROWS == 0) {
                memory.reserve(BYTES_PER_HASH * BULK_ROWS, BuildBudget.PURPOSE);
              }
              all.addLong(hash);
            }
          });
      long[] sorted = all.toLongArray();
      Arrays.parallelSort(sorted);
      return IntStream.range(1, sorted.length)
          .filter(at -> sorted[at] == sorted[at - 1])
          .mapToLong(at -> sorted[at])
          .toArray();
    }
  }

  private interface KeyVisitor {
    void visit(long hash, int row);
  }

  private void forEachKey(CollectionSnapshot collection, KeyVisitor visitor) {
    for (RowGroup group : collection.rowGroups()) {
      KeyHashes keys;
      try (MemoryBudget memory = collection.memory().forBuilding()) {
        keys =
            KeyHashes.of(
                fields,
                collection.documents(),
                group.firstRow(),
                group.size(),
                new BuildBudget(() -> {}, memory));
      }
      for (int position = 0; position < keys.count(); position++) {
        int row = group.firstRow() + keys.rows()[position];
        if (group.deleted() == null || collection.isLive(row)) {
          visitor.visit(keys.hashes()[position], row);
        }
      }
    }
  }
}
