package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Objects of one shape or arrays of one length, as literals make them. They are equal where their
 * members are, so the members are the keys of a table whose group ids serve as codes.
 */
final class TupleKeyEncoding implements KeyEncoding {
  private static final int LONGEST_ARRAY = 16;

  /** Null for arrays. */
  private final @Nullable Shape shape;

  private final int width;
  private final GroupTable members;

  private TupleKeyEncoding(@Nullable Shape shape, int width) {
    this.shape = shape;
    this.width = width;
    members = new GroupTable(width);
  }

  /** The encoding to try first for arrays and objects like these. */
  static KeyEncoding startingWith(Vector values) {
    if (values instanceof StructVector struct && struct.shape().size() > 0) {
      return new TupleKeyEncoding(struct.shape(), struct.shape().size());
    }
    int length = values instanceof ListVector list ? list.ends()[0] - list.starts()[0] : 0;
    return length > 0 && length <= LONGEST_ARRAY
        ? new TupleKeyEncoding(null, length)
        : new CompoundKeyEncoding();
  }

  @Override
  public Kind kind() {
    return Kind.COMPOUND;
  }

  @Override
  public int bits() {
    return KeyEncoding.bitsFor(members.size());
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    Vector[] columns =
        switch (values) {
          case StructVector struct when struct.shape().equals(shape) -> struct.fields();
          case ListVector list when shape == null && list.validity() == null ->
              elements(list, scratch);
          default -> null;
        };
    if (columns == null) {
      return new CompoundKeyEncoding();
    }
    int size = values.size();
    KeyCodeLoops.ofIds(members.assign(columns, size, scratch), size, codes);
    KeyCodeLoops.clearNulls(((FlatVector) values).validity(), size, codes);
    return this;
  }

  private Vector @Nullable [] elements(ListVector list, Scratch scratch) {
    int[] positions = scratch.ints(list.size());
    Vector[] columns = new Vector[width];
    for (int index = 0; index < width; index++) {
      for (int row = 0; row < list.size(); row++) {
        if (list.ends()[row] - list.starts()[row] != width) {
          return null;
        }
        positions[row] = list.starts()[row] + index;
      }
      columns[index] = list.elements().take(positions, list.size(), scratch);
    }
    return columns;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    if (members.size() == 0) {
      return Constant.NULL.repeat(count);
    }
    int[] ids = KeyCodeLoops.toIds(codes, count, scratch);
    Vector[] columns = new Vector[width];
    Arrays.setAll(columns, column -> members.keys(column, ids, count, scratch));
    Vector tuples =
        shape == null
            ? arrays(columns, count, scratch)
            : new StructVector(shape, columns, null, count);
    if (KeyCodeLoops.validity(codes, count, scratch) == null) {
      return tuples;
    }
    byte[] tags = scratch.bytes(count);
    for (int row = 0; row < count; row++) {
      tags[row] = (byte) (codes[row] == 0 ? 1 : 0);
    }
    return new VariantVector(
        new Vector[] {tuples, Constant.NULL.repeat(count)},
        tags,
        Gather.sequence(0, count, scratch),
        count);
  }

  private Vector arrays(Vector[] columns, int count, Scratch scratch) {
    int total = Math.multiplyExact(count, width);
    byte[] tags = scratch.bytes(total);
    int[] positions = scratch.ints(total);
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      starts[row] = row * width;
      ends[row] = starts[row] + width;
      for (int index = 0; index < width; index++) {
        tags[starts[row] + index] = (byte) index;
        positions[starts[row] + index] = row;
      }
    }
    return new ListVector(
        new VariantVector(columns, tags, positions, total), starts, ends, null, count);
  }

  @Override
  public boolean isExact() {
    return members.isExact();
  }

  @Override
  public void clear() {
    members.clear();
  }

  @Override
  public long footprint() {
    return members.footprint();
  }
}
