package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.sort.PartitionedTopNThresholds;
import dev.quiver.functions.expression.Expression;
import java.util.List;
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
  private final List<AggregateCall.Ranking> rankings;
  private @Nullable Thresholds thresholds;

  private record Thresholds(GroupTable groups, List<PartitionedTopNThresholds> byRanking) {}

  GroupedTopNFilter(
      int keyCount, List<AggregateCall.Ranking> rankings, MemoryReservation reservation) {
    this.reservation = reservation;
    this.rankings = rankings;
    thresholds =
        new Thresholds(
            new GroupTable(keyCount),
            rankings.stream()
                .map(
                    ranking ->
                        new PartitionedTopNThresholds(
                            0, ranking.limit(), ranking.key().descending()))
                .toList());
  }

  /**
   * The rows that some ranking may need. The columns start with the keys, and end with each
   * ranking's key and filter.
   */
  Batch contenders(Batch rows, Vector[] columns, Scratch scratch) {
    if (thresholds == null) {
      return rows;
    }
    int size = rows.size();
    GroupTable groups = thresholds.groups();
    int[] ids = groups.assign(columns, size, scratch);
    long footprint = groups.footprint();
    long[] needed = scratch.bitmap(size);
    int[] kept = scratch.ints(size);
    for (int index = 0; index < rankings.size(); index++) {
      PartitionedTopNThresholds best = thresholds.byRanking().get(index);
      best.grow(groups.size());
      footprint += best.footprint();
      int column = columns.length - 2 * (rankings.size() - index);
      Vector key = columns[column];
      int[] passing = null;
      if (!rankings.get(index).filter().equals(Expression.TRUE)) {
        passing = scratch.ints(size);
        key =
            key.take(
                passing,
                Masks.positions(
                    BooleanCasts.of(Vectors.read(columns[column + 1], scratch), scratch),
                    size,
                    passing),
                scratch);
      }
      int count =
          best.select(
              passing == null ? ids : Gather.ints(ids, passing, key.size(), scratch),
              Vectors.read(key, scratch),
              kept,
              scratch);
      for (int place = 0; place < count; place++) {
        Bits.set(needed, passing == null ? kept[place] : passing[kept[place]]);
      }
    }
    if (groups.size() > MOST_GROUPS || !reservation.tryResize(footprint)) {
      thresholds = null;
      reservation.resize(0);
    }
    int count = Masks.positions(needed, size, kept);
    return count == size ? rows : rows.take(kept, count, scratch);
  }
}
