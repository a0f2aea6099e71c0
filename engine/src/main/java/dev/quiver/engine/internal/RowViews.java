package dev.quiver.engine.internal;

import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * Result rows whose arrays are not boxed, but make each element when it is asked for. So the one
 * row of {@code RETURN (FOR d IN c RETURN d)} is written out with one document at a time on the
 * heap.
 */
final class RowViews {
  /** Arrays of up to so many numbers are boxed at once, which is quicker and takes little. */
  private static final int FEW_NUMBERS = 4096;

  /** Makes the view of an element, once it is sure that the snapshot is still there. */
  interface ElementReader {
    Value element(Vector elements, int position);
  }

  private RowViews() {}

  static Value of(Vector vector, int row, ElementReader reader) {
    return switch (vector) {
      case ListVector list when !list.isNull(row) && !isFewNumbers(list, row) ->
          new ArrayValue(
              new Elements(list.elements(), list.starts()[row], list.length(row), reader));
      case StructVector struct when !struct.isNull(row) -> {
        Value[] values = new Value[struct.fields().length];
        for (int index = 0; index < values.length; index++) {
          values[index] = of(struct.fields()[index], row, reader);
        }
        yield ObjectValue.of(struct.shape(), values);
      }
      case VariantVector variant ->
          of(variant.children()[variant.tags()[row]], variant.positions()[row], reader);
      case ConstantVector repeated when !repeated.constant().isBoxed() ->
          of(repeated.constant().row(), 0, reader);
      default -> vector.get(row);
    };
  }

  private static boolean isFewNumbers(ListVector list, int row) {
    return list.length(row) <= FEW_NUMBERS
        && (list.elements() instanceof LongVector || list.elements() instanceof DoubleVector);
  }

  /** The value of a view, which outlives the query. A part that it has twice is metered twice. */
  static Value lasting(Value view, ValueMeter meter) {
    if (view instanceof ArrayValue array) {
      return new ArrayValue(lasting(array.elements(), meter));
    }
    if (view instanceof ObjectValue object) {
      return new ObjectValue(object.shape(), lasting(object.values(), meter));
    }
    meter.add(Vectors.footprint(view));
    return view;
  }

  private static List<Value> lasting(List<Value> views, ValueMeter meter) {
    meter.add(Vectors.BYTES_PER_VALUE + (long) Integer.BYTES * views.size());
    Value[] values = new Value[views.size()];
    for (int index = 0; index < values.length; index++) {
      values[index] = lasting(views.get(index), meter);
    }
    return Arrays.asList(values);
  }

  private static final class Elements extends AbstractList<Value> implements RandomAccess {
    private final Vector elements;
    private final int start;
    private final int size;
    private final ElementReader reader;

    Elements(Vector elements, int start, int size, ElementReader reader) {
      this.elements = elements;
      this.start = start;
      this.size = size;
      this.reader = reader;
    }

    @Override
    public Value get(int index) {
      return reader.element(elements, start + Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
      return size;
    }
  }
}
