package dev.quiver.exec.kernel;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.value.ValueHash;
import dev.quiver.store.block.RawMemory;

/**
 * The innermost loops, in scalar form; {@link SimdLoops} has their twins, and {@link LoopDispatch}
 * picks.
 *
 * <p>Each covers the positions from {@code from} to {@code end}. One that writes a mask writes
 * whole words, so {@code from} is a multiple of 64. Bounds are inclusive, and {@code least} is not
 * above {@code greatest}. Sums of doubles may differ between the twins by rounding, as they add in
 * another order.
 */
public sealed class ScalarLoops permits SimdLoops, WarmupAwareLoops {

  private static final long ONES = 0x0101010101010101L;
  private static final long SHORT_ONES = 0x0001000100010001L;

  ScalarLoops() {}

  public void between(long[] values, int from, int end, long least, long greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |= within(values[row], least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  public void between(int[] values, int from, int end, int least, int greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |= withinNarrow(values[row], least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  public void between(
      double[] values, int from, int end, double least, double greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |= within(values[row], least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  /** Over unsigned bytes at an address of {@link PackedColumnFilters}. */
  void betweenBytes(long address, int from, int end, long least, long greatest, long[] mask) {
    long low = ONES * least;
    long high = ONES * greatest;
    for (int first = from; first < end; first += 64) {
      long word = 0;
      int row = first;
      for (int stop = Math.min(end, first + 64); row <= stop - 8; row += 8) {
        word |=
            ((withinLanes(RawMemory.getLong(address + row), low, high, ONES << 7) >>> 7)
                    * 0x0102040810204080L)
                >>> 56
                << row;
      }
      for (int stop = Math.min(end, first + 64); row < stop; row++) {
        word |= withinNarrow(RawMemory.unsignedByte(address + row), least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  void betweenShorts(long address, int from, int end, long least, long greatest, long[] mask) {
    long low = SHORT_ONES * least;
    long high = SHORT_ONES * greatest;
    for (int first = from; first < end; first += 64) {
      long word = 0;
      int row = first;
      for (int stop = Math.min(end, first + 64); row <= stop - 4; row += 4) {
        word |=
            ((withinLanes(RawMemory.getLong(address + 2L * row), low, high, SHORT_ONES << 15)
                        >>> 15)
                    * 0x1000200040008000L)
                >>> 60
                << row;
      }
      for (int stop = Math.min(end, first + 64); row < stop; row++) {
        word |= withinNarrow(RawMemory.unsignedShort(address + 2L * row), least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  /**
   * Treats words as unsigned lanes with these top bits, and keeps the top bit of each lane that
   * lies within its bounds. A multiplication then gathers those bits.
   */
  private static long withinLanes(long values, long least, long greatest, long tops) {
    return isAtMost(least, values, tops) & isAtMost(values, greatest, tops) & tops;
  }

  private static long isAtMost(long left, long right, long tops) {
    return (((right | tops) - (left & ~tops)) | (left ^ right)) ^ (left & ~right);
  }

  void betweenInts(long address, int from, int end, long least, long greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |=
            withinNarrow(RawMemory.getInt(address + 4L * row) & 0xFFFFFFFFL, least, greatest)
                << row;
      }
      mask[first >>> 6] = word;
    }
  }

  void betweenLongs(long address, int from, int end, long least, long greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |= within(RawMemory.getLong(address + 8L * row), least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  void betweenDoubles(long address, int from, int end, double least, double greatest, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |= within(RawMemory.getDouble(address + 8L * row), least, greatest) << row;
      }
      mask[first >>> 6] = word;
    }
  }

  // These tests are arithmetic, as a branch that was predictable for one query stays compiled in
  // for the next.
  private static long withinNarrow(long value, long least, long greatest) {
    return ~((value - least) | (greatest - value)) >>> 63;
  }

  /**
   * One unsigned comparison: whether subtracting the distance from the range's width would borrow.
   */
  private static long within(long value, long least, long greatest) {
    long width = greatest - least;
    long distance = value - least;
    return ~((~width & distance) | ((~width | distance) & (width - distance))) >>> 63;
  }

  private static long within(double value, double least, double greatest) {
    return (isLess(value, least) | isLess(greatest, value)) ^ 1;
  }

  private static long isLess(long left, long right) {
    long difference = left - right;
    return (difference ^ ((left ^ right) & (difference ^ left))) >>> 63;
  }

  /** Adding zero turns a negative zero positive. */
  private static long isLess(double left, double right) {
    return Double.doubleToRawLongBits((left - right) + 0.0) >>> 63;
  }

  /** Marks where left is less than right or, with {@code equality}, where they are equal. */
  public void compare(long[] left, long[] right, boolean equality, int from, int end, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |=
            (equality ? within(left[row], right[row], right[row]) : isLess(left[row], right[row]))
                << row;
      }
      mask[first >>> 6] = word;
    }
  }

  public void compare(
      double[] left, double[] right, boolean equality, int from, int end, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |=
            (equality ? within(left[row], right[row], right[row]) : isLess(left[row], right[row]))
                << row;
      }
      mask[first >>> 6] = word;
    }
  }

  public void compare(int[] left, int[] right, boolean equality, int from, int end, long[] mask) {
    for (int first = from; first < end; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(end, first + 64); row < stop; row++) {
        word |=
            (equality
                    ? withinNarrow(left[row], right[row], right[row])
                    : ((long) left[row] - right[row]) >>> 63)
                << row;
      }
      mask[first >>> 6] = word;
    }
  }

  /**
   * Appends the positions of the set bits to the {@code count} that {@code rows} holds, and gives
   * the new count. The array has room for {@code end} positions, and {@code count} is at most
   * {@code from}.
   */
  public int select(long[] mask, int from, int end, int[] rows, int count) {
    int next = count;
    for (int first = from; first < end; first += 64) {
      for (long bits = mask[first >>> 6]; bits != 0; bits &= bits - 1) {
        rows[next++] = first + Long.numberOfTrailingZeros(bits);
      }
    }
    return next;
  }

  /** Gives whether all results are finite, as do the other three operations. */
  public boolean add(double[] left, double[] right, int from, int end, double[] results) {
    for (int row = from; row < end; row++) {
      results[row] = left[row] + right[row];
    }
    return areFinite(results, from, end);
  }

  public boolean subtract(double[] left, double[] right, int from, int end, double[] results) {
    for (int row = from; row < end; row++) {
      results[row] = left[row] - right[row];
    }
    return areFinite(results, from, end);
  }

  public boolean multiply(double[] left, double[] right, int from, int end, double[] results) {
    for (int row = from; row < end; row++) {
      results[row] = left[row] * right[row];
    }
    return areFinite(results, from, end);
  }

  public boolean divide(double[] left, double[] right, int from, int end, double[] results) {
    for (int row = from; row < end; row++) {
      results[row] = left[row] / right[row];
    }
    return areFinite(results, from, end);
  }

  /** Only an exponent of all ones carries into the sign bit. */
  public static boolean areFinite(double[] values, int from, int end) {
    long carries = 0;
    for (int row = from; row < end; row++) {
      carries |= (Double.doubleToRawLongBits(values[row]) & Long.MAX_VALUE) + (1L << 52);
    }
    return carries >= 0;
  }

  /**
   * Writes each {@link ValueHash}. It has no twin: the JIT vectorizes it, and better than the
   * Vector API does.
   */
  public void hash(long[] values, int from, int end, long[] hashes) {
    for (int row = from; row < end; row++) {
      hashes[row] = ValueHash.of(values[row]);
    }
  }

  public double sum(double[] values, int from, int end) {
    // Four sums, as each addition waits for the one before it.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int row = from;
    for (; row <= end - 4; row += 4) {
      first += values[row];
      second += values[row + 1];
      third += values[row + 2];
      fourth += values[row + 3];
    }
    for (; row < end; row++) {
      first += values[row];
    }
    return first + second + third + fourth;
  }

  /** Infinity for no values. Of two zeros, either may be given. */
  public double min(double[] values, int from, int end) {
    double least = Double.POSITIVE_INFINITY;
    for (int row = from; row < end; row++) {
      least = Math.min(least, values[row]);
    }
    return least;
  }

  public double max(double[] values, int from, int end) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (int row = from; row < end; row++) {
      greatest = Math.max(greatest, values[row]);
    }
    return greatest;
  }

  /**
   * Moves the values below the pivot to the front of their array, copies those above it to another,
   * and drops the rest.
   *
   * @param counts how many lie above, in the high half, over how many lie below, from the positions
   *     before {@code from}
   * @return the same counts, up to {@code end}
   */
  public long partition(
      double[] values, int from, int end, double pivot, double[] above, long counts) {
    int less = (int) counts;
    int greater = (int) (counts >>> 32);
    for (int row = from; row < end; row++) {
      double value = values[row];
      values[less] = value;
      above[greater] = value;
      less += (int) isLess(value, pivot);
      greater += (int) isLess(pivot, value);
    }
    return ((long) greater << 32) | less;
  }

  /** The sum of the products of two runs of {@code length} values. */
  public double dot(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    double sum = 0;
    for (int index = 0; index < length; index++) {
      sum += left[leftFrom + index] * right[rightFrom + index];
    }
    return sum;
  }

  /** The sum of the differences' magnitudes. */
  public double manhattan(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    double sum = 0;
    for (int index = 0; index < length; index++) {
      sum += Math.abs(left[leftFrom + index] - right[rightFrom + index]);
    }
    return sum;
  }

  /** The sum of the differences' squares. */
  public double squaredDistance(
      double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    double sum = 0;
    for (int index = 0; index < length; index++) {
      double difference = left[leftFrom + index] - right[rightFrom + index];
      sum += difference * difference;
    }
    return sum;
  }

  /** Where the needle, which is not empty, first lies wholly within the range; -1 if nowhere. */
  public int indexOf(byte[] text, int from, int end, byte[] needle) {
    int last = needle.length - 1;
    long head = SwarBytes.pattern(needle[0] & 0xFF);
    long tail = SwarBytes.pattern(needle[last] & 0xFF);
    int first = from;

    for (; first <= end - last - Long.BYTES; first += Long.BYTES) {
      for (long fits = SwarBytes.matchesEnds(text, first, head, last, tail);
          fits != 0;
          fits &= fits - 1) {
        int place = first + SwarBytes.first(fits);
        if (last == 0 || liesAt(text, place, needle)) {
          return place;
        }
      }
    }
    for (int position = first; position < end - last; position++) {
      if (((text[position] ^ needle[0]) | (text[position + last] ^ needle[last])) == 0
          && liesAt(text, position, needle)) {
        return position;
      }
    }
    return -1;
  }

  static boolean liesAt(byte[] text, int position, byte[] needle) {
    int index = 0;
    while (index < needle.length && text[position + index] == needle[index]) {
      index++;
    }
    return index == needle.length;
  }
}
