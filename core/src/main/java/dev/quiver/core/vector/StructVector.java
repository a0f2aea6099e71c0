package dev.quiver.core.vector;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import org.jspecify.annotations.Nullable;

/** Objects of one shape, with a vector for each attribute. In a null row all fields are null. */
public record StructVector(Shape shape, Vector[] fields, long @Nullable [] validity, int size)
    implements FlatVector {
  @Override
  public Value get(int row) {
    if (isNull(row)) {
      return Value.NULL;
    }
    CancellationScope.poll(1L + fields.length);
    Value[] values = new Value[fields.length];
    for (int index = 0; index < values.length; index++) {
      values[index] = fields[index].get(row);
    }
    return ObjectValue.of(shape, values);
  }

  @Override
  public StructVector take(int[] rows, int count, Scratch scratch) {
    return new StructVector(
        shape,
        Gather.vectors(fields, rows, count, scratch),
        Bits.takeValidity(validity, rows, count, scratch),
        count);
  }
}
