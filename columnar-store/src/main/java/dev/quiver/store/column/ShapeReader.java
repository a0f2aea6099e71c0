package dev.quiver.store.column;

import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the shapes of one batch of stored objects, without assembling any. */
final class ShapeReader {
  /** With more, each shape has too few rows to be worth a vector. */
  private static final int MOST_SHAPES = 32;

  private final StoredColumn column;
  private final List<Shape> shapes = new ArrayList<>();

  /**
   * For each group, by its own numbers of shapes, one more than the position in {@link #shapes}.
   */
  private final Map<Integer, byte[]> tables = new HashMap<>();

  ShapeReader(StoredColumn column) {
    this.column = column;
  }

  Column.@Nullable Shapes read(ReferenceVector objects, Scratch scratch) {
    byte[] tags = scratch.bytes(objects.size());
    int current = -1;
    byte[] table = {};
    for (int index = 0; index < objects.size(); index++) {
      int row = objects.rows()[index];
      if (row < 0) {
        tags[index] = -1;
        continue;
      }
      int group = column.space().group(row);
      int position = row - column.space().firstRows()[group];
      ColumnSlice slice = column.slice(group);
      int number = slice.shapeNumber(position);
      if (number < 0) {
        return null;
      }
      if (group != current || number >= table.length) {
        current = group;
        table = table(group, number);
      }
      if (table[number] == 0) {
        Shape shape = slice.shape(position);
        if (!shapes.contains(shape)) {
          shapes.add(shape);
        }
        if (shapes.size() > MOST_SHAPES) {
          return null;
        }
        table[number] = (byte) (shapes.indexOf(shape) + 1);
      }
      tags[index] = (byte) (table[number] - 1);
    }
    return new Column.Shapes(shapes, tags);
  }

  private byte[] table(int group, int number) {
    byte[] table = tables.getOrDefault(group, new byte[0]);
    if (number >= table.length) {
      table = Arrays.copyOf(table, 2 * number + 2);
      tables.put(group, table);
    }
    return table;
  }
}
