package dev.quiver.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * How two states of a collection differ. A new revision is a removal and an addition; so is each
 * row that a compaction has moved to a new group.
 *
 * @param removed row ids of the earlier state
 * @param added row ids of the later state
 */
public record RowChanges(RoaringBitmap removed, RoaringBitmap added) {
  /** Costs time by the number of groups, not of rows. */
  public static RowChanges between(List<RowGroup> before, List<RowGroup> after) {
    int same = 0;
    while (same < before.size()
        && same < after.size()
        && isSame(before.get(same), after.get(same))) {
      same++;
    }
    List<RowGroup> earlier = before.subList(same, before.size());
    List<RowGroup> later = after.subList(same, after.size());
    return new RowChanges(onlyIn(earlier, later), onlyIn(later, earlier));
  }

  public boolean isEmpty() {
    return removed.isEmpty() && added.isEmpty();
  }

  private static boolean isSame(RowGroup left, RowGroup right) {
    return left.identity() == right.identity()
        && left.size() == right.size()
        && left.deleted() == right.deleted();
  }

  private static RoaringBitmap onlyIn(List<RowGroup> groups, List<RowGroup> others) {
    Map<Long, RowGroup> byIdentity = new HashMap<>();
    for (RowGroup other : others) {
      byIdentity.put(other.identity(), other);
    }
    RoaringBitmap rows = new RoaringBitmap();
    for (RowGroup group : groups) {
      RowGroup other = byIdentity.get(group.identity());
      if (other != null && isSame(group, other)) {
        continue;
      }
      RoaringBitmap offsets =
          RoaringBitmap.bitmapOfRange(
              other == null ? 0 : Math.min(other.size(), group.size()), group.size());
      if (other != null && other.deleted() != null) {
        offsets.or(other.deleted());
        offsets.remove((long) group.size(), 1L << Integer.SIZE);
      }
      if (group.deleted() != null) {
        offsets.andNot(group.deleted());
      }
      rows.or(RoaringBitmap.addOffset(offsets, group.firstRow()));
    }
    return rows;
  }
}
