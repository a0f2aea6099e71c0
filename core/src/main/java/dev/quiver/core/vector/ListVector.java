package dev.quiver.core.vector;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import org.jspecify.annotations.Nullable;

/** Arrays as views of shared elements. Ranges may overlap, and leave elements unused. */
public record ListVector(
    Vector elements, int[] starts, int[] ends, long @Nullable [] validity, int size)
    implements FlatVector {
  @Override
  public Value get(int row) {
    if (isNull(row)) {
      return Value.NULL;
    }
    Value[] values = new Value[ends[row] - starts[row]];
    CancellationScope.poll(1L + values.length);
    for (int index = 0; index < values.length; index++) {
      values[index] = elements.get(starts[row] + index);
    }
    return ArrayValue.of(values);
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
