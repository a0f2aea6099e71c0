package dev.quiver.core.vector;

import java.util.Arrays;

/** A bit for each row. */
final class BooleanVectorBuilder extends TypedVectorBuilder {
  private long[] bits = new long[0];

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof BooleanVector;
  }

  @Override
  void resize(int rows) {
    bits = Arrays.copyOf(bits, Bits.words(rows));
  }

  @Override
  void copy(Vector vector, int from, int count) {
    long[] source = ((BooleanVector) vector).bits();
    for (int index = 0; index < count; index++) {
      if (Bits.get(source, from + index)) {
        Bits.set(bits, size + index);
      }
    }
  }

  @Override
  Vector build() {
    return new BooleanVector(trimmed(bits), validity(), size);
  }
}
