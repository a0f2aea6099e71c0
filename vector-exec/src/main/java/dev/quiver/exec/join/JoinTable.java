package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.IntegerSet;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.scan.DynamicFilter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The build side of a join: its rows, grouped by key and in their own order within a key.
 *
 * <p>For build rows with the keys 7, 9, 7, the index numbers 7 as 0 and 9 as 1. Then {@code rows}
 * is [0, 2, 1] and {@code starts} is [0, 2, 3], so a probe with 7 meets {@code rows[0..2)}: rows 0
 * and 2.
 */
final class JoinTable {
  /** What the index and the groups take beyond the rows themselves, at most. */
  static final int BYTES_PER_ROW = 48;

  /** Making a candidate index costs about as much as testing this many pairs for each row. */
  private static final int PAIRS_PER_ROW = 128;

  private final Batch payload;
  private final Vector[] keys;
  private final JoinKeyIndex index;
  private final int size;

  /** Where each key's rows start in {@link #rows}; absent if every key has one row. */
  private final int @Nullable [] starts;

  private final int[] rows;

  private final MemoryBudget memory;
  private final AtomicLong pairs = new AtomicLong();
  private volatile @Nullable CandidateIndex candidates;

  /**
   * Takes batches of payload columns followed by key columns.
   *
   * @param nullRow whether to add a payload row of nulls, at position {@link #size}
   * @param memory takes what a candidate index needs later
   */
  JoinTable(
      List<Batch> batches,
      int payloadWidth,
      int keyWidth,
      boolean nullRow,
      MemoryBudget memory,
      Worker worker) {
    this.memory = memory;
    Batch all = Batches.concatenate(batches, payloadWidth + keyWidth, worker);
    size = all.size();
    keys = Arrays.copyOfRange(all.columns(), payloadWidth, payloadWidth + keyWidth);
    Batch values = new Batch(new Vector[payloadWidth], size);
    // Each pair may read the same attributes again.
    Arrays.setAll(values.columns(), column -> Vectors.unboxed(all.column(column)));
    payload = nullRow ? Batches.withNullRow(values) : values;
    int[] ids = new int[size];
    index = JoinKeyIndex.build(keys, size, ids, worker);
    rows = new int[size];
    if (index.idCount() == size) {
      starts = null;
      for (int row = 0; row < size; row++) {
        rows[ids[row]] = row;
      }
    } else {
      starts = group(ids, index.idCount(), rows);
    }
  }

  /** A counting sort. */
  private static int[] group(int[] ids, int idCount, int[] rows) {
    int[] starts = new int[idCount + 1];
    for (int id : ids) {
      starts[id]++;
    }
    for (int id = 0; id < idCount; id++) {
      starts[id + 1] += starts[id];
    }
    for (int row = ids.length - 1; row >= 0; row--) {
      rows[--starts[ids[row]]] = row;
    }
    return starts;
  }

  int size() {
    return size;
  }

  Batch payload() {
    return payload;
  }

  JoinKeyIndex index() {
    return index;
  }

  boolean hasUniqueKeys() {
    return starts == null;
  }

  int start(int id) {
    return starts == null ? id : starts[id];
  }

  /**
   * The rows, of which those of key {@code id} run from {@code start(id)} to {@code start(id + 1)}.
   */
  int[] rows() {
    return rows;
  }

  /** The number of each row's key. */
  int[] keyIds() {
    int[] ids = new int[size];
    for (int id = 0; id < index.idCount(); id++) {
      for (int place = start(id); place < start(id + 1); place++) {
        ids[rows[place]] = id;
      }
    }
    return ids;
  }

  /**
   * Counts the pairs of a batch, and gives the index once all so far have cost as much as making
   * it, if there is memory for it. The test mode that forces spilling has it made at once.
   */
  @Nullable CandidateIndex candidateIndex(
      long morePairs, CandidateIndex.Builder builder, int[] columns, Worker worker) {
    if (candidates == null
        && (pairs.addAndGet(morePairs) >= (long) PAIRS_PER_ROW * size
            || worker.settings().forceSpilling())) {
      synchronized (this) {
        if (candidates == null) {
          int mark = worker.scratch().mark();
          candidates =
              builder.build(
                  this, payload.project(columns).slice(0, size, worker.scratch()), memory, worker);
          worker.scratch().release(mark);
          pairs.set(0);
        }
      }
    }
    return candidates;
  }

  /** See {@link RowEquality#retainEqual}. */
  int retainEqual(Vector[] probeKeys, int[] probeRows, int[] buildRows, int count) {
    int kept = count;
    for (int column = 0; !index.isExact() && column < keys.length; column++) {
      kept = RowEquality.retainEqual(probeKeys[column], probeRows, keys[column], buildRows, kept);
    }
    return kept;
  }

  /** A filter that passes at least the values of one key column. */
  DynamicFilter filter(int column, Worker worker) {
    if (size == 0) {
      return _ -> false;
    }
    return keys[column] instanceof TemporalVector times
        ? new TemporalFilter(times, filter(times.asIntegers(), worker))
        : filter(keys[column], worker);
  }

  private DynamicFilter.ByRow filter(Vector values, Worker worker) {
    IntegerSet set =
        index instanceof IntegerIndex integers ? integers.set() : IntegerSet.of(values);
    return set != null ? new IntegerFilter(set) : new BloomFilter(values, worker);
  }

  private record IntegerFilter(IntegerSet set) implements DynamicFilter.ByRow {
    @Override
    public boolean admits(Column.Bounds bounds) {
      return set.admits(bounds);
    }

    @Override
    public int select(Vector values, int[] rows, Scratch scratch) {
      return set.select(values, rows, scratch);
    }
  }
}
