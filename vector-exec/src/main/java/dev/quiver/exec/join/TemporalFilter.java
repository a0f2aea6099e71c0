package dev.quiver.exec.join;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.scan.DynamicFilter;

/** Passes the dates or timestamps of a join's build side, by a filter on their ticks. */
final class TemporalFilter implements DynamicFilter.ByRow {
  private final TimeFormat format;
  private final DynamicFilter.ByRow ticks;
  private final Column.Bounds range;

  /** There is at least one key. */
  TemporalFilter(TemporalVector keys, DynamicFilter.ByRow ticks) {
    format = keys.format();
    this.ticks = ticks;
    range = RowOrder.bounds(keys);
  }

  @Override
  public boolean admits(Column.Bounds bounds) {
    return range.overlaps(bounds);
  }

  @Override
  public int select(Vector values, int[] rows, Scratch scratch) {
    return ticks.select(TemporalVector.ticksOf(values, format, scratch), rows, scratch);
  }
}
