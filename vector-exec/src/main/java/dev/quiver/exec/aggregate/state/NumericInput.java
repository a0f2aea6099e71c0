package dev.quiver.exec.aggregate.state;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.Variants;
import dev.quiver.exec.kernel.Doubles;
import org.jspecify.annotations.Nullable;

/**
 * Values as the numeric aggregates see them: null is 0 and marked in the bitmap, and what is no
 * number is NaN, which spreads to the result and there becomes null.
 */
public record NumericInput(double[] values, long @Nullable [] validity) {
  public static NumericInput of(Vector column, Scratch scratch) {
    int size = column.size();
    Vector vector = Vectors.flatten(column, scratch);
    if (vector instanceof DoubleVector doubles) {
      return new NumericInput(doubles.values(), doubles.validity());
    }
    double[] values = scratch.doubles(size);
    if (vector instanceof LongVector integers) {
      Doubles.widen(integers.values(), size, values);
      return new NumericInput(values, integers.validity());
    }
    if (vector instanceof VariantVector variant) {
      return mixed(Variants.trimmed(variant, scratch), values, scratch);
    }
    long[] validity = scratch.bitmap(size);
    for (int row = 0; row < size; row++) {
      boolean isNull =
          switch (vector) {
            case FlatVector flat -> flat.isNull(row);
            default -> vector.get(row).isNull();
          };
      values[row] =
          isNull
              ? 0
              : vector instanceof BoxedVector && vector.get(row) instanceof NumberValue number
                  ? number.asDouble()
                  : Double.NaN;
      validity[row >>> 6] |= isNull ? 0 : 1L << row;
    }
    return new NumericInput(values, Bits.count(validity, size) == size ? null : validity);
  }

  private static NumericInput mixed(VariantVector variant, double[] values, Scratch scratch) {
    NumericInput[] children = new NumericInput[variant.children().length];
    double[][] parts = new double[children.length][];
    boolean nulls = false;
    for (int tag = 0; tag < children.length; tag++) {
      Vector child = variant.children()[tag];
      children[tag] = child.size() == 0 ? new NumericInput(values, null) : of(child, scratch);
      parts[tag] = children[tag].values;
      nulls |= children[tag].validity != null;
    }
    byte[] tags = variant.tags();
    int[] positions = variant.positions();
    for (int row = 0; row < variant.size(); row++) {
      values[row] = parts[tags[row]][positions[row]];
    }
    if (!nulls) {
      return new NumericInput(values, null);
    }
    long[] validity = scratch.bitmap(variant.size());
    for (int row = 0; row < variant.size(); row++) {
      validity[row >>> 6] |=
          Bits.isValid(children[tags[row]].validity, positions[row]) ? 1L << row : 0;
    }
    return new NumericInput(values, validity);
  }

  /** As {@link Doubles#finite}, for numbers that are known to be whole. */
  public static LongVector wholeResults(double[] values, int size, Scratch scratch) {
    long[] validity = Doubles.finite(values, size, scratch).validity();
    long[] integers = scratch.longs(size);
    for (int row = 0; row < size; row++) {
      integers[row] = (long) values[row];
    }
    return new LongVector(integers, validity, size);
  }
}
