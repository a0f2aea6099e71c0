package dev.quiver.exec.hash;

import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;

/** AQL's equality between rows of two vectors of any kinds. */
public final class RowEquality {
  private RowEquality() {}

  /**
   * Keeps the pairs ({@code leftRows[i]}, {@code rightRows[i]}) whose values are equal, moving them
   * to the front of both arrays in order, and gives their number.
   */
  public static int retainEqual(
      Vector left, int[] leftRows, Vector right, int[] rightRows, int count) {
    int kept = 0;
    if (left instanceof LongVector(long[] a, long[] leftValidity, int _)
        && leftValidity == null
        && right instanceof LongVector(long[] b, long[] rightValidity, int _)
        && rightValidity == null) {
      for (int index = 0; index < count; index++) {
        leftRows[kept] = leftRows[index];
        rightRows[kept] = rightRows[index];
        kept += a[leftRows[index]] == b[rightRows[index]] ? 1 : 0;
      }
      return kept;
    }
    for (int index = 0; index < count; index++) {
      if (equal(left, leftRows[index], right, rightRows[index])) {
        leftRows[kept] = leftRows[index];
        rightRows[kept++] = rightRows[index];
      }
    }
    return kept;
  }

  public static boolean equal(Vector left, int leftRow, Vector right, int rightRow) {
    if (left instanceof DictionaryVector a
        && right instanceof DictionaryVector b
        && a.dictionary() == b.dictionary()
        && a.dictionary().isDistinct()) {
      return a.codes()[leftRow] == b.codes()[rightRow];
    }
    if (left instanceof DictionaryVector coded) {
      return equal(right, rightRow, coded.dictionary().entries(), coded.codes()[leftRow]);
    }
    if (left instanceof VariantVector variant) {
      return equal(
          right,
          rightRow,
          variant.children()[variant.tags()[leftRow]],
          variant.positions()[leftRow]);
    }
    if (right instanceof DictionaryVector || right instanceof VariantVector) {
      return equal(right, rightRow, left, leftRow);
    }
    if (left instanceof FlatVector a && right instanceof FlatVector b) {
      if (a.isNull(leftRow) || b.isNull(rightRow)) {
        return a.isNull(leftRow) == b.isNull(rightRow);
      }
      if (a instanceof TemporalVector x && b instanceof TemporalVector y && x.isLike(y)) {
        return x.ticks()[leftRow] == y.ticks()[rightRow];
      }
      if (a instanceof StringVector x && b instanceof StringVector y) {
        return Arrays.equals(
            x.bytes(),
            x.starts()[leftRow],
            x.ends()[leftRow],
            y.bytes(),
            y.starts()[rightRow],
            y.ends()[rightRow]);
      }
      if (a instanceof LongVector x && b instanceof LongVector y) {
        return x.values()[leftRow] == y.values()[rightRow];
      }
      if (a instanceof DoubleVector x && b instanceof DoubleVector y) {
        return x.values()[leftRow] == y.values()[rightRow];
      }
      if (a instanceof ListVector x
          && b instanceof ListVector y
          && x.length(leftRow) == y.length(rightRow)) {
        return equalElements(x, leftRow, y, rightRow);
      }
      if (a instanceof StructVector x
          && b instanceof StructVector y
          && x.shape().equals(y.shape())) {
        return equalFields(x, leftRow, y, rightRow);
      }
    }
    if (left instanceof ReferenceVector a
        && right instanceof ReferenceVector b
        && a.column() == b.column()
        && a.rows()[leftRow] == b.rows()[rightRow]) {
      return true;
    }
    return ValueOrder.equal(left.get(leftRow), right.get(rightRow));
  }

  private static boolean equalElements(
      ListVector left, int leftRow, ListVector right, int rightRow) {
    for (int index = 0; index < left.length(leftRow); index++) {
      if (!equal(
          left.elements(),
          left.starts()[leftRow] + index,
          right.elements(),
          right.starts()[rightRow] + index)) {
        return false;
      }
    }
    return true;
  }

  private static boolean equalFields(
      StructVector left, int leftRow, StructVector right, int rightRow) {
    for (int field = 0; field < left.fields().length; field++) {
      if (!equal(left.fields()[field], leftRow, right.fields()[field], rightRow)) {
        return false;
      }
    }
    return true;
  }
}
