package dev.quiver.store.index;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The rows that one search of an index finds. One thread uses it for search after search. */
public final class IndexCandidates {
  /** From this share of all rows on, a bitmap orders them faster than a sort. */
  private static final int DENSE_SHARE = 512;

  private final CollectionSnapshot collection;
  private final @Nullable RowFilter filter;
  private final Runnable checkCancelled;
  private int[] rows = new int[64];
  private int count;

  /** The conditions that a search for the best few rows must apply itself. */
  public interface RowFilter {
    /** Moves the rows that pass to the front, in their order, and gives their number. */
    int retain(int[] rows, int count);
  }

  public IndexCandidates(
      CollectionSnapshot collection, @Nullable RowFilter filter, Runnable checkCancelled) {
    this.collection = collection;
    this.filter = filter;
    this.checkCancelled = checkCancelled;
  }

  public void add(int row) {
    if (count == rows.length) {
      checkCancelled.run();
      // Repeats must not take more room than the collection has rows.
      if (count > 2L * collection.rowLimit()) {
        settle();
      } else {
        rows = Arrays.copyOf(rows, 2 * count);
      }
    }
    rows[count++] = row;
  }

  /** Adds all rows, for arguments that the index can do nothing with. */
  public void addAll() {
    for (RowGroup group : collection.rowGroups()) {
      for (int row = group.firstRow(); row < group.endRow(); row++) {
        add(row);
      }
    }
  }

  public boolean isFiltered() {
    return filter != null;
  }

  public void checkCancelled() {
    checkCancelled.run();
  }

  /** As {@link RowFilter#retain}, and drops deleted rows too. */
  public int retain(int[] tested, int size) {
    checkCancelled.run();
    int live = 0;
    for (int index = 0; index < size; index++) {
      if (collection.isLive(tested[index])) {
        tested[live++] = tested[index];
      }
    }
    return filter == null ? live : filter.retain(tested, live);
  }

  /** Puts the live rows in the order of a scan, once each, and gives their number. */
  public int settle() {
    if (count > 64 && count > collection.rowLimit() / DENSE_SHARE) {
      BitSet set = new BitSet(collection.rowLimit());
      for (int index = 0; index < count; index++) {
        set.set(rows[index]);
      }
      count = 0;
      for (int row = set.nextSetBit(0); row >= 0; row = set.nextSetBit(row + 1)) {
        rows[count++] = row;
      }
    } else {
      Arrays.sort(rows, 0, count);
    }
    int kept = 0;
    for (int index = 0; index < count; index++) {
      if ((kept == 0 || rows[index] != rows[kept - 1]) && collection.isLive(rows[index])) {
        rows[kept++] = rows[index];
      }
    }
    count = kept;
    return count;
  }

  /** The rows, in an array that may be longer and that the next search overwrites. */
  public int[] rows() {
    return rows;
  }

  /**
   * The first documents, assembled.
   *
   * @param checkAllocation is told from time to time how many bytes they take together
   */
  public List<Value> documents(LongConsumer checkAllocation, long limit) {
    List<Value> documents = new ArrayList<>();
    long bytes = 0;
    for (int index = 0, size = Math.clamp(limit, 0, settle()); index < size; index++) {
      documents.add(collection.documents().get(rows[index]));
      bytes += Vectors.footprint(documents.getLast());
      if (index % 256 == 0) {
        checkCancelled.run();
        checkAllocation.accept(bytes);
      }
    }
    return documents;
  }

  public void clear() {
    count = 0;
  }
}
