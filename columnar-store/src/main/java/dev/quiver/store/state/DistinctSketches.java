package dev.quiver.store.state;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.RowGroup;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Counts a path's different values where a sample cannot, as when a few values fill most rows. Each
 * row group is sketched once, so that after writes only new groups are read.
 */
final class DistinctSketches {
  private static final int BATCH = 4096;

  private record Group(long identity, int size) {}

  private final Map<List<String>, Map<Group, HyperLogLog>> byPath = new ConcurrentHashMap<>();

  /** Leaves out nulls. Rows that were deleted after their group was sketched still count. */
  double distinct(CollectionState state, List<String> path, Column column) {
    Map<Group, HyperLogLog> known = byPath.getOrDefault(path, Map.of());
    Map<Group, HyperLogLog> current = new HashMap<>();
    HyperLogLog all = new HyperLogLog();
    Scratch scratch = new Scratch();
    for (RowGroup rows : state.rowGroups()) {
      Group group = new Group(rows.identity(), rows.size());
      HyperLogLog sketch =
          known.containsKey(group) ? known.get(group) : sketch(rows, column, scratch);
      current.put(group, sketch);
      all.addAll(sketch);
    }
    byPath.put(List.copyOf(path), current);
    return all.estimate();
  }

  private static HyperLogLog sketch(RowGroup group, Column column, Scratch scratch) {
    HyperLogLog sketch = new HyperLogLog();
    int[] rows = new int[BATCH];
    for (int first = group.firstRow(); first < group.endRow(); first += BATCH) {
      CancellationScope.poll(BATCH);
      int wanted = Math.min(BATCH, group.endRow() - first);
      int live = group.liveRows(first, wanted, rows);
      if (live > 0) {
        add(column.read(new ReferenceVector(column, rows, live == wanted, live), scratch), sketch);
        scratch.release(0);
      }
    }
    return sketch;
  }

  private static void add(Vector values, HyperLogLog sketch) {
    if (values instanceof DictionaryVector coded) {
      long[] hashes = coded.dictionary().hashes();
      for (int row = 0; row < coded.size(); row++) {
        if (coded.codes()[row] != 0) {
          sketch.add(hashes[coded.codes()[row]]);
        }
      }
    } else if (values instanceof TemporalVector times) {
      add(times.asIntegers(), sketch);
    } else if (values instanceof LongVector integers) {
      for (int row = 0; row < values.size(); row++) {
        if (!integers.isNull(row)) {
          sketch.add(ValueHash.of(integers.values()[row]));
        }
      }
    } else {
      for (int row = 0; row < values.size(); row++) {
        if (!(values instanceof FlatVector flat ? flat.isNull(row) : values.get(row).isNull())) {
          sketch.add(hash(values, row));
        }
      }
    }
  }

  private static long hash(Vector values, int row) {
    return switch (values) {
      case DoubleVector doubles -> ValueHash.of(doubles.values()[row]);
      case StringVector text -> ValueHash.of(text.bytes(), text.starts()[row], text.ends()[row]);
      default -> ValueHash.of(values.get(row));
    };
  }
}
