package dev.quiver.store.encoding;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of one type at one path, each as a long, at ascending positions. */
final class TypedValues {
  private static final long[] NONE = new long[0];
  private static final int LIMIT = 1 << 27;

  long[] values = NONE;
  int count;

  /** Absent while no position has been skipped. */
  private int @Nullable [] positions;

  void add(int position, long value) {
    if (position == count && position < values.length && positions == null) {
      values[position] = value;
      count = position + 1;
    } else {
      addListed(position, value);
    }
  }

  private void addListed(int position, long value) {
    if (count == values.length) {
      grow();
    }
    int[] listed = positions;
    if (listed == null && position != count) {
      listed = list();
    }
    if (listed != null) {
      listed[count] = position;
    }
    values[count++] = value;
  }

  int position(int index) {
    return positions == null ? index : positions[index];
  }

  boolean endsAt(int position) {
    return count > 0 && position(count - 1) == position;
  }

  /**
   * For entries that are the ends of ranges: where the range at an index, or after the last,
   * starts.
   */
  int start(int index) {
    return index == 0 ? 0 : (int) values[index - 1];
  }

  /** Forgets the entries from a position on. */
  void truncate(int position) {
    if (position == 0) {
      count = 0;
      positions = null;
    }
    while (count > 0 && position(count - 1) >= position) {
      count--;
    }
  }

  private int[] list() {
    int[] listed = new int[values.length];
    Arrays.setAll(listed, index -> index);
    positions = listed;
    return listed;
  }

  private void grow() {
    if (values.length >= LIMIT) {
      throw new AqlException(
          ErrorCode.DOCUMENT_TOO_LARGE, "a document holds more than 100 million array elements");
    }
    values = Arrays.copyOf(values, Math.max(8, 2 * values.length));
    if (positions != null) {
      positions = Arrays.copyOf(positions, values.length);
    }
  }

  /** Adds entry {@code i} at {@code at[i]}, or without those at {@code first + i}. */
  void addAll(long[] added, int @Nullable [] at, int first, int size) {
    if (at != null || positions != null || first != count) {
      for (int index = 0; index < size; index++) {
        add(at == null ? first + index : at[index], added[index]);
      }
      return;
    }
    while (values.length - count < size) {
      grow();
    }
    System.arraycopy(added, 0, values, count, size);
    count += size;
  }
}
