package dev.quiver.store.index;

import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The hashes of the keys that a run of rows has in some fields. With an array expansion, a row has
 * any number of keys.
 *
 * @param rows for each hash, its row's place in the run
 */
@SuppressWarnings("ArrayRecordComponent")
record KeyHashes(long[] hashes, int[] rows, int count) {

  private static final int BYTES_PER_KEY = Long.BYTES + Integer.BYTES;

  static KeyHashes of(
      List<IndexedField> fields, Column documents, int firstRow, int size, BuildBudget budget) {
    budget.reserve((long) BYTES_PER_KEY * size);
    List<Vector> columns =
        fields.stream().map(field -> budget.read(field, documents, firstRow, size)).toList();
    long[] hashes = new long[size];
    int[] rows = Gather.sequence(0, size, Scratch.HEAP);
    if (fields.stream().noneMatch(IndexedField::expands)) {
      for (Vector column : columns) {
        for (int row = 0; row < size; row++) {
          hashes[row] = SortedKeyIndex.extend(hashes[row], hash(column, row));
        }
      }
      return new KeyHashes(hashes, rows, size);
    }
    int count = 0;
    for (int row = 0; row < size; row++) {
      List<Value> values = new ArrayList<>(columns.size());
      for (Vector column : columns) {
        values.add(column.get(row));
      }
      for (List<Value> key : keys(fields, values)) {
        if (count == hashes.length) {
          budget.reserve((long) BYTES_PER_KEY * count);
          hashes = Arrays.copyOf(hashes, 2 * count);
          rows = Arrays.copyOf(rows, 2 * count);
        }
        hashes[count] = SortedKeyIndex.hash(key);
        rows[count++] = row;
      }
    }
    return new KeyHashes(hashes, rows, count);
  }

  private static long hash(Vector column, int row) {
    return switch (column) {
      case DictionaryVector coded when coded.size() > 64 ->
          coded.dictionary().hashes()[coded.codes()[row]];
      case StringVector strings when !strings.isNull(row) ->
          ValueHash.of(strings.bytes(), strings.starts()[row], strings.ends()[row]);
      default -> ValueHash.of(column.get(row));
    };
  }

  /** The keys of a document that has these values at the fields: each combination of entries. */
  static List<List<Value>> keys(List<IndexedField> fields, List<Value> values) {
    List<List<Value>> keys = List.of(values);
    for (int position = 0; position < fields.size(); position++) {
      if (fields.get(position).expands()) {
        List<Value> entries = fields.get(position).entries(values.get(position));

        List<List<Value>> longer = new ArrayList<>();
        for (List<Value> key : keys) {
          for (Value entry : entries) {
            List<Value> copy = new ArrayList<>(key);
            copy.set(position, entry);
            longer.add(copy);
          }
        }
        keys = longer;
      }
    }
    return keys;
  }
}
