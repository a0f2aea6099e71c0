package dev.quiver.graph.adjacency;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.agrona.collections.IntArrayList;

/** Makes one vector of references into several columns. */
final class ReferenceUnion {
  private ReferenceUnion() {}

  /**
   * Row {@code rows[i]} of the column numbered {@code owners[i]}, or null where the row is
   * negative.
   */
  static Vector of(
      int[] rows, int[] owners, int size, IntFunction<Column> columns, Scratch scratch) {
    IntArrayList distinct = new IntArrayList();
    byte[] tags = scratch.bytes(size);
    int tag = 0;
    for (int index = 0; index < size; index++) {
      if (rows[index] >= 0 && (distinct.isEmpty() || distinct.getInt(tag) != owners[index])) {
        tag = distinct.indexOf(owners[index]);
        if (tag < 0) {
          tag = distinct.size();
          distinct.addInt(owners[index]);
        }
        if (tag > Byte.MAX_VALUE) {
          Value[] values = new Value[size];
          Arrays.setAll(
              values,
              row -> rows[row] < 0 ? Value.NULL : columns.apply(owners[row]).get(rows[row]));
          return new BoxedVector(values, size);
        }
      }
      tags[index] = (byte) tag;
    }
    if (distinct.size() <= 1) {
      return distinct.isEmpty()
          ? Constant.NULL.repeat(size)
          : new ReferenceVector(columns.apply(distinct.getInt(0)), rows, false, size);
    }
    int[] counts = new int[distinct.size()];
    int[] positions = scratch.ints(size);
    for (int index = 0; index < size; index++) {
      positions[index] = counts[tags[index]]++;
    }
    int[][] parts = new int[counts.length][];
    Arrays.setAll(parts, child -> scratch.ints(counts[child]));
    for (int index = 0; index < size; index++) {
      parts[tags[index]][positions[index]] = rows[index];
    }
    Vector[] children = new Vector[counts.length];
    Arrays.setAll(
        children,
        child ->
            new ReferenceVector(
                columns.apply(distinct.getInt(child)), parts[child], false, counts[child]));
    return new VariantVector(children, tags, positions, size);
  }
}
