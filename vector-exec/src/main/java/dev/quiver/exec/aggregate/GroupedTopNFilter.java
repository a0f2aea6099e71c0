package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.sort.PartitionedTopNThresholds;
import org.jspecify.annotations.Nullable;

/**
 * One thread's best rows in each group so far, where only those are read.
 *
 * <p>For {@code COLLECT k = r.k INTO g RETURN (FOR e IN g SORT e.r.v DESC LIMIT 2 RETURN e)}, it
 * numbers the values of {@code k}, and {@link PartitionedTopNThresholds} keeps the two highest
 * {@code v} for each number. A row below both never joins its group.
 */
final class GroupedTopNFilter {
  /** With more groups, few rows would be outranked, and each would miss the cache to learn it. */
  private static final int MOST_GROUPS = 1 << 20;

  private final MemoryReservation reservation;
  private @Nullable GroupCutoffs thresholds;

  private record GroupCutoffs(GroupTable groups, PartitionedTopNThresholds cutoffs) {}

  GroupedTopNFilter(int keyCount, AggregateCall.Ranking ranking, MemoryReservation reservation) {
    this.reservation = reservation;
    thresholds =
        new GroupCutoffs(
            new GroupTable(keyCount),
            new PartitionedTopNThresholds(0, ranking.limit(), ranking.descending()));
  }

  /** The rows that are not known to be outranked. */
  Batch contenders(Batch rows, Vector[] keys, Vector rankedBy, Scratch scratch) {
    if (thresholds == null) {
      return rows;
    }
    GroupTable groups = thresholds.groups();
    PartitionedTopNThresholds cutoffs = thresholds.cutoffs();
    int[] ids = groups.assign(keys, rows.size(), scratch);
    cutoffs.grow(groups.size());
    int[] kept = scratch.ints(rows.size());
    int count = cutoffs.select(ids, Vectors.read(rankedBy, scratch), kept, scratch);
    if (groups.size() > MOST_GROUPS
        || !reservation.tryResize(groups.footprint() + cutoffs.footprint())) {
      thresholds = null;
      reservation.resize(0);
    }
    return count == rows.size() ? rows : rows.take(kept, count, scratch);
  }
}
