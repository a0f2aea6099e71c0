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
    // As many bits at a time as lie within one word of each side.
    for (int index = 0; index < count; ) {
      int length =
          Math.min(count - index, Long.SIZE - Math.max((from + index) & 63, (size + index) & 63));
      long piece = source[(from + index) >>> 6] >>> (from + index) & -1L >>> (Long.SIZE - length);
      bits[(size + index) >>> 6] |= piece << (size + index);
      index += length;
    }
  }

  @Override
  Vector build() {
    return new BooleanVector(trimmed(bits), validity(), size);
  }
}
