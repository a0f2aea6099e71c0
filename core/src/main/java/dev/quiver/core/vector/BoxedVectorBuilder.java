package dev.quiver.core.vector;

import dev.quiver.core.value.Value;
import java.util.Arrays;

/** Values that have no typed form. */
final class BoxedVectorBuilder extends TypedVectorBuilder {
  private Value[] values = new Value[0];

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof BoxedVector;
  }

  @Override
  void resize(int rows) {
    values = Arrays.copyOf(values, rows);
  }

  @Override
  void copy(Vector vector, int from, int count) {
    System.arraycopy(((BoxedVector) vector).values(), from, values, size, count);
  }

  @Override
  void copyNulls(int count) {
    Arrays.fill(values, size, size + count, Value.NULL);
  }

  @Override
  Vector build() {
    return new BoxedVector(values, size);
  }
}
