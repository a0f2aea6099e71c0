package dev.quiver.functions;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;

/** The elements of {@code first..last}, computed as they are read. */
final class IntegerRange extends AbstractList<Value> implements RandomAccess {
  /** A range costs nothing to make, so it is the usual source of a huge array. */
  private static final int POLL_INTERVAL = 1024;

  private final long first;
  private final int step;
  private final int size;

  private IntegerRange(long first, int step, int size) {
    this.first = first;
    this.step = step;
    this.size = size;
  }

  static ArrayValue of(FunctionContext context, long first, long last) {
    long distance = first <= last ? last - first : first - last;
    // A negative distance has overflowed.
    ResultSizeLimits.checkArray(context, distance < 0 ? Double.MAX_VALUE : distance + 1.0);
    return new ArrayValue(new IntegerRange(first, first <= last ? 1 : -1, (int) distance + 1));
  }

  @Override
  public Value get(int index) {
    if (index % POLL_INTERVAL == POLL_INTERVAL - 1) {
      CancellationScope.poll(POLL_INTERVAL);
    }
    return Value.of(first + (long) step * Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
