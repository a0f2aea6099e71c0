package dev.quiver.core.vector;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;

/** Boxes an array of a vector, with all that it holds on one meter. */
final class ArrayBoxer {
  private static final int BYTES_PER_REFERENCE = 4;

  private ArrayBoxer() {}

  static Value box(ListVector list, int row) {
    try (ValueMeter meter = new ValueMeter()) {
      return array(list, row, meter);
    }
  }

  private static Value array(ListVector list, int row, ValueMeter meter) {
    meter.add(Vectors.BYTES_PER_VALUE + (long) BYTES_PER_REFERENCE * list.length(row));
    Value[] values = new Value[list.length(row)];
    CancellationScope.poll(1L + values.length);
    int start = list.starts()[row];
    for (int index = 0; index < values.length; index++) {
      values[index] = member(list.elements(), start + index, meter);
    }
    return ArrayValue.of(values);
  }

  private static Value member(Vector vector, int row, ValueMeter meter) {
    if (vector instanceof ListVector list && !list.isNull(row)) {
      return array(list, row, meter);
    }
    if (vector instanceof StructVector struct && !struct.isNull(row)) {
      Value[] values = new Value[struct.fields().length];
      meter.add(Vectors.BYTES_PER_VALUE + (long) BYTES_PER_REFERENCE * values.length);
      for (int index = 0; index < values.length; index++) {
        values[index] = member(struct.fields()[index], row, meter);
      }
      return ObjectValue.of(struct.shape(), values);
    }
    if (vector instanceof VariantVector variant) {
      return member(variant.children()[variant.tags()[row]], variant.positions()[row], meter);
    }
    Value value = vector.get(row);
    // Values that were boxed already are shared, and take nothing more.
    if (!(vector instanceof BoxedVector || vector instanceof ConstantVector)) {
      meter.add(Vectors.footprint(value));
    }
    return value;
  }
}
