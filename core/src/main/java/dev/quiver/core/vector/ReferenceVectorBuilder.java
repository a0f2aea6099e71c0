package dev.quiver.core.vector;

import java.util.Arrays;

/** Row ids of one stored column. */
final class ReferenceVectorBuilder extends TypedVectorBuilder {
  private final Column column;
  private int[] rows = new int[0];

  ReferenceVectorBuilder(Column column) {
    this.column = column;
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof ReferenceVector references && references.column() == column;
  }

  @Override
  void resize(int capacity) {
    rows = Arrays.copyOf(rows, capacity);
  }

  @Override
  void copy(Vector vector, int from, int count) {
    System.arraycopy(((ReferenceVector) vector).rows(), from, rows, size, count);
  }

  @Override
  void copyNulls(int count) {
    Arrays.fill(rows, size, size + count, -1);
  }

  @Override
  boolean isReusableFor(Vector vector) {
    return accepts(vector, 0, 0);
  }

  @Override
  Vector build() {
    return new ReferenceVector(column, rows, false, size);
  }
}
