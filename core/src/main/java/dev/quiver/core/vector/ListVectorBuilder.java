package dev.quiver.core.vector;

import java.util.Arrays;

/** Arrays, whose elements have a builder of their own. */
final class ListVectorBuilder extends OffsetVectorBuilder {
  /** Shorter ranges are gathered together, which costs less than appending each. */
  private static final int SHORT_RANGE = 16;

  private final VectorBuilder elements = new VectorBuilder();
  private int[] pending = new int[SHORT_RANGE];
  private int pendingCount;

  ListVectorBuilder() {
    // A loop repeats its outer row's arrays, which would otherwise be copied for each turn.
    super(true);
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof ListVector;
  }

  @Override
  void copy(Vector vector, int from, int count) {
    ListVector list = (ListVector) vector;
    copyRanges(list.elements(), list.starts(), list.ends(), from, count, elements.size());
    flush(list.elements());
  }

  @Override
  void copyRange(Vector vector, int start, int length) {
    if (length > SHORT_RANGE) {
      flush(vector);
      elements.append(vector, start, length);
      return;
    }
    if (pendingCount + length > pending.length) {
      pending = Arrays.copyOf(pending, 2 * pending.length);
    }
    for (int index = 0; index < length; index++) {
      pending[pendingCount++] = start + index;
    }
  }

  private void flush(Vector vector) {
    if (pendingCount > 0) {
      elements.append(vector.take(pending, pendingCount, Scratch.HEAP));
      pendingCount = 0;
    }
  }

  @Override
  Vector build() {
    return new ListVector(elements.build(), starts, ends, validity(), size);
  }
}
