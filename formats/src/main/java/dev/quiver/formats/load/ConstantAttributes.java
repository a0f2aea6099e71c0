package dev.quiver.formats.load;

import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Structs;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;

/**
 * Adds to each document what its file's path says of it. These replace attributes of the same
 * names.
 */
final class ConstantAttributes implements ColumnWriter {
  private final DocumentWriter target;
  private final ObjectValue constants;
  private int depth;

  ConstantAttributes(DocumentWriter target, ObjectValue constants) {
    this.target = target;
    this.constants = constants;
  }

  /** The objects of a vector, with the constants. */
  static Vector add(Vector objects, ObjectValue constants) {
    Vector[] fields = new Vector[constants.size()];
    Arrays.setAll(fields, index -> new Constant(constants.value(index)).repeat(objects.size()));
    return fields.length == 0
        ? objects
        : Structs.with(
            objects,
            new StructVector(constants.shape(), fields, null, objects.size()),
            false,
            Scratch.HEAP);
  }

  /** Forgets a document that was begun. */
  void discard() {
    depth = 0;
  }

  @Override
  public boolean writeColumns(StructVector documents) {
    return target instanceof ColumnWriter columns
        && columns.writeColumns((StructVector) add(documents, constants));
  }

  @Override
  public void startObject() {
    depth++;
    target.startObject();
  }

  @Override
  public void endObject() {
    for (int index = 0; depth == 1 && index < constants.size(); index++) {
      target.name(constants.name(index));
      target.write(constants.value(index));
    }
    depth--;
    target.endObject();
  }

  @Override
  public void name(String name) {
    target.name(name);
  }

  @Override
  public void startArray() {
    target.startArray();
  }

  @Override
  public void endArray() {
    target.endArray();
  }

  @Override
  public void writeNull() {
    target.writeNull();
  }

  @Override
  public void writeBoolean(boolean value) {
    target.writeBoolean(value);
  }

  @Override
  public void writeLong(long value) {
    target.writeLong(value);
  }

  @Override
  public void writeDouble(double value) {
    target.writeDouble(value);
  }

  @Override
  public void writeString(byte[] bytes, int start, int end) {
    target.writeString(bytes, start, end);
  }
}
