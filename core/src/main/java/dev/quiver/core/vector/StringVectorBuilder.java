package dev.quiver.core.vector;

import dev.quiver.core.memory.ValueMeter;
import java.util.Arrays;

/** Strings end to end in one array of bytes. */
final class StringVectorBuilder extends OffsetVectorBuilder {
  private byte[] bytes = new byte[0];
  private int used;

  StringVectorBuilder() {
    super(false);
  }

  /** A full part refuses, and the builder starts another. */
  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof StringVector strings
        && used + length(strings, from, count) <= ARRAY_LIMIT;
  }

  @Override
  void copyNulls(int count) {
    Arrays.fill(starts, size, size + count, 0);
    Arrays.fill(ends, size, size + count, 0);
  }

  private static long length(StringVector strings, int from, int count) {
    long length = 0;
    for (int row = from; row < from + count; row++) {
      length += strings.ends()[row] - strings.starts()[row];
    }
    return length;
  }

  @Override
  void copy(Vector vector, int from, int count) {
    StringVector strings = (StringVector) vector;
    long needed = used + length(strings, from, count);
    if (needed > bytes.length) {
      int capacity = grown(bytes.length, needed);
      ValueMeter.checkHeap((long) bytes.length + capacity);
      bytes = Arrays.copyOf(bytes, capacity);
    }
    copyRanges(vector, strings.starts(), strings.ends(), from, count, used);
  }

  @Override
  void copyRange(Vector vector, int start, int length) {
    System.arraycopy(((StringVector) vector).bytes(), start, bytes, used, length);
    used += length;
  }

  @Override
  void clear() {
    super.clear();
    used = 0;
  }

  @Override
  boolean isReusableFor(Vector vector) {
    return vector instanceof StringVector && !(vector instanceof TemporalVector);
  }

  @Override
  Vector build() {
    return new StringVector(bytes, starts, ends, validity(), size);
  }
}
