package dev.quiver.core.vector;

import dev.quiver.core.value.Collation;
import dev.quiver.core.value.ValueOrder;
import java.util.Arrays;

/** AQL's order between rows of vectors, without boxing where both are of one scalar kind. */
public final class RowOrder {
  private RowOrder() {}

  public static int compare(Vector left, int leftRow, Vector right, int rightRow) {
    if (left instanceof FlatVector a && right instanceof FlatVector b) {
      if (a.isNull(leftRow) || b.isNull(rightRow)) {
        return Boolean.compare(b.isNull(rightRow), a.isNull(leftRow));
      }
      if (a instanceof LongVector x && b instanceof LongVector y) {
        return Long.compare(x.values()[leftRow], y.values()[rightRow]);
      }
      if (a instanceof DoubleVector x && b instanceof DoubleVector y) {
        return Double.compare(x.values()[leftRow] + 0.0, y.values()[rightRow] + 0.0);
      }
      if (a instanceof ListVector x
          && b instanceof ListVector y
          && x.length(leftRow) == y.length(rightRow)) {
        int order = 0;
        for (int index = 0; order == 0 && index < x.length(leftRow); index++) {
          order =
              compare(
                  x.elements(),
                  x.starts()[leftRow] + index,
                  y.elements(),
                  y.starts()[rightRow] + index);
        }
        return order;
      }
      if (a instanceof StructVector x
          && b instanceof StructVector y
          && x.shape().equals(y.shape())) {
        int[] fields = x.shape().order();
        int order = 0;
        for (int index = 0; order == 0 && index < fields.length; index++) {
          order = compare(x.fields()[fields[index]], leftRow, y.fields()[fields[index]], rightRow);
        }
        return order;
      }
      if (a instanceof TemporalVector x && b instanceof TemporalVector y && x.isLike(y)) {
        return Long.compare(x.ticks()[leftRow], y.ticks()[rightRow]);
      }
      if (a instanceof StringVector x && b instanceof StringVector y) {
        return Collation.compare(
            x.bytes(),
            x.starts()[leftRow],
            x.ends()[leftRow],
            y.bytes(),
            y.starts()[rightRow],
            y.ends()[rightRow]);
      }
    } else if (left instanceof DictionaryVector coded) {
      return -compare(right, rightRow, coded.dictionary().entries(), coded.codes()[leftRow]);
    } else if (left instanceof VariantVector variant) {
      return -compare(
          right,
          rightRow,
          variant.children()[variant.tags()[leftRow]],
          variant.positions()[leftRow]);
    } else if (right instanceof DictionaryVector || right instanceof VariantVector) {
      return -compare(right, rightRow, left, leftRow);
    }
    return ValueOrder.compare(left.get(leftRow), right.get(rightRow));
  }

  /** The least and the greatest row, of at least one. */
  public static Column.Bounds bounds(Vector vector) {
    int least = 0;
    int greatest = 0;
    for (int row = 1; row < vector.size(); row++) {
      if (compare(vector, row, vector, greatest) > 0) {
        greatest = row;
      } else if (compare(vector, row, vector, least) < 0) {
        least = row;
      }
    }
    return new Column.Bounds(vector.get(least), vector.get(greatest));
  }

  /** Each row's place in AQL's order, from 0 and without gaps; equal rows share a rank. */
  public static int[] ranks(Vector vector) {
    Integer[] order = new Integer[vector.size()];
    Arrays.setAll(order, row -> row);
    Arrays.sort(order, (left, right) -> compare(vector, left, vector, right));
    int[] ranks = new int[order.length];
    for (int place = 1; place < order.length; place++) {
      boolean tie = compare(vector, order[place - 1], vector, order[place]) == 0;
      ranks[order[place]] = ranks[order[place - 1]] + (tie ? 0 : 1);
    }
    return ranks;
  }
}
