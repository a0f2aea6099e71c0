package dev.quiver.core.vector;

import dev.quiver.core.value.TimeFormat;
import java.util.Arrays;

/** Ticks of one format. */
final class TemporalVectorBuilder extends TypedVectorBuilder {
  final TimeFormat format;
  private long[] ticks = new long[0];

  TemporalVectorBuilder(TimeFormat format) {
    this.format = format;
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return isReusableFor(vector) && (long) size + count <= TemporalVector.MOST_ROWS;
  }

  @Override
  void resize(int rows) {
    ticks = Arrays.copyOf(ticks, rows);
  }

  @Override
  void copy(Vector vector, int from, int count) {
    System.arraycopy(((TemporalVector) vector).ticks(), from, ticks, size, count);
  }

  @Override
  void copyNulls(int count) {
    Arrays.fill(ticks, size, size + count, 0);
  }

  @Override
  boolean isReusableFor(Vector vector) {
    return vector instanceof TemporalVector times && times.format().equals(format);
  }

  @Override
  TemporalVector build() {
    return new TemporalVector(format, ticks, validity(), size);
  }
}
