package dev.quiver.exec.scan;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a FOR loops over, for each row of a batch: a run of integers, which are either the values
 * themselves or positions in {@code elements}.
 *
 * @param lasts the last integer of each run, which is below its first where the run counts down
 * @param lengths the length of each run, or the largest long if it is longer
 */
record LoopSequences(long[] firsts, long[] lasts, long[] lengths, @Nullable Vector elements) {
  /** The ranges between two bounds, both included. */
  static LoopSequences ofRanges(Vector from, Vector to, Scratch scratch) {
    long[] firsts = integers(from, scratch);
    long[] lasts = integers(to, scratch);
    long[] lengths = scratch.longs(from.size());
    for (int row = 0; row < from.size(); row++) {
      long distance = Math.max(firsts[row], lasts[row]) - Math.min(firsts[row], lasts[row]);
      lengths[row] = distance < 0 || distance == Long.MAX_VALUE ? Long.MAX_VALUE : distance + 1;
    }
    return new LoopSequences(firsts, lasts, lengths, null);
  }

  /** The arrays' elements; error 1563 if a row is no array. */
  static LoopSequences ofArrays(Vector arrays, Scratch scratch) {
    ListVector lists = lists(Vectors.read(arrays, scratch), scratch);
    long[] firsts = scratch.longs(lists.size());
    long[] lengths = scratch.longs(lists.size());
    for (int row = 0; row < lists.size(); row++) {
      firsts[row] = lists.starts()[row];
      lengths[row] = lists.ends()[row] - firsts[row];
    }
    return new LoopSequences(firsts, firsts, lengths, lists.elements());
  }

  /** Writes {@code count} of a run's integers, after the first {@code skip}. */
  void fill(int row, long skip, int count, long[] target, int position) {
    long step = lasts[row] < firsts[row] ? -1 : 1;
    long value = firsts[row] + step * skip;
    for (int index = 0; index < count; index++, value += step) {
      target[position + index] = value;
    }
  }

  /** The values for integers that {@link #fill} wrote. */
  Vector values(long[] integers, int count, Scratch scratch) {
    if (elements == null) {
      return new LongVector(integers, null, count);
    }
    int[] positions = scratch.ints(count);
    for (int index = 0; index < count; index++) {
      positions[index] = (int) integers[index];
    }
    return elements.take(positions, count, scratch);
  }

  private static long[] integers(Vector bounds, Scratch scratch) {
    if (bounds instanceof LongVector integers) {
      return integers.values();
    }
    long[] values = scratch.longs(bounds.size());
    for (int row = 0; row < bounds.size(); row++) {
      values[row] = Casts.toLong(bounds.get(row));
    }
    return values;
  }

  private static ListVector lists(Vector arrays, Scratch scratch) {
    ListVector lists = FlattenedArrays.lists(arrays, scratch);
    for (int row = 0; lists.validity() != null && row < lists.size(); row++) {
      if (lists.isNull(row)) {
        throw new AqlException(
            ErrorCode.ARRAY_EXPECTED,
            "FOR needs a collection or an array, but was given a value of type "
                + arrays.get(row).type().name().toLowerCase(Locale.ROOT));
      }
    }
    return lists;
  }
}
