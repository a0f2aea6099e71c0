package dev.quiver.core.vector;

import dev.quiver.core.value.Shape;
import java.util.Arrays;

/** Objects of one shape, with a builder for each attribute. */
final class StructVectorBuilder extends TypedVectorBuilder {
  private final Shape shape;
  private final VectorBuilder[] fields;

  StructVectorBuilder(Shape shape, int capacity) {
    this.shape = shape;
    fields = new VectorBuilder[shape.size()];
    Arrays.setAll(fields, _ -> new VectorBuilder(capacity));
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof StructVector struct && struct.shape().equals(shape);
  }

  @Override
  void resize(int rows) {}

  @Override
  void copy(Vector vector, int from, int count) {
    for (int index = 0; index < fields.length; index++) {
      fields[index].append(((StructVector) vector).fields()[index], from, count);
    }
  }

  @Override
  void copyNulls(int count) {
    for (VectorBuilder field : fields) {
      field.appendNulls(count);
    }
  }

  @Override
  Vector build() {
    return new StructVector(
        shape,
        Arrays.stream(fields).map(VectorBuilder::build).toArray(Vector[]::new),
        validity(),
        size);
  }
}
