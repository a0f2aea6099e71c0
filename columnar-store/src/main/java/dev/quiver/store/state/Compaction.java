package dev.quiver.store.state;

import dev.quiver.store.RowGroup;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.encoding.RowGroupWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the groups that are worth rewriting, so that each row is rewritten only a few times. */
public final class Compaction {
  /** Small groups are merged once this many stand side by side. */
  private static final int RUN_LENGTH = 4;

  /** Sealed groups from one index up to another. */
  public record GroupRange(int from, int to) {}

  private Compaction() {}

  /** A run to rewrite, or null. */
  public static @Nullable GroupRange next(CollectionState state) {
    List<RowGroup> groups = state.rowGroups();
    int sealed = state.layout.groups.size();
    for (int end = sealed; end > 0; end--) {
      if (isSparse(groups.get(end - 1))) {
        int start = end - 1;
        while (start > 0 && isSparse(groups.get(start - 1))) {
          start--;
        }
        return new GroupRange(start, end);
      }
    }
    for (int end = sealed; end >= RUN_LENGTH; end--) {
      // A group joins only if it is no larger than the rest together, so its rows' group doubles.
      int best = end;
      long rows = 0;
      for (int start = end - 1; start >= 0 && isSmall(state, start); start--) {
        rows += groups.get(start).size();
        if (end - start >= RUN_LENGTH && 2L * groups.get(start).size() <= rows) {
          best = start;
        }
      }
      if (best < end) {
        return new GroupRange(best, end);
      }
    }
    return null;
  }

  /** The group with the largest share of deleted rows, if that is over an eighth. */
  public static @Nullable GroupRange emptiest(CollectionState state) {
    GroupRange best = null;
    double leastLive = 7.0 / 8;
    for (int index = 0; index < state.layout.groups.size(); index++) {
      RowGroup group = state.rowGroups().get(index);
      double live = (double) group.liveCount() / group.size();
      if (live < leastLive) {
        best = new GroupRange(index, index + 1);
        leastLive = live;
      }
    }
    return best;
  }

  private static boolean isSparse(RowGroup group) {
    return 2 * group.liveCount() < group.size();
  }

  /** A group of large documents is full with few rows. */
  private static boolean isSmall(CollectionState state, int index) {
    SealedRowGroup group = state.layout.groups.get(index);
    return 4L * group.size() <= 1L << state.groupShift()
        && 4 * group.weight() <= RowGroupWriter.weightLimit(state.memory());
  }
}
