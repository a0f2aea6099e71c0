package dev.quiver.core.vector;

import dev.quiver.core.value.Value;
import org.jspecify.annotations.Nullable;

/** Arrays as views of shared elements. Ranges may overlap, and leave elements unused. */
public record ListVector(
    Vector elements, int[] starts, int[] ends, long @Nullable [] validity, int size)
    implements FlatVector {
  @Override
  public Value get(int row) {
    return isNull(row) ? Value.NULL : ArrayBoxer.box(this, row);
  }

  @Override
  public ListVector take(int[] rows, int count, Scratch scratch) {
    return new ListVector(
        elements,
        Gather.ints(starts, rows, count, scratch),
        Gather.ints(ends, rows, count, scratch),
        Bits.takeValidity(validity, rows, count, scratch),
        count);
  }

  public int length(int row) {
    return ends[row] - starts[row];
  }
}
