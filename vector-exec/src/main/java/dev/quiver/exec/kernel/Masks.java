package dev.quiver.exec.kernel;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import org.jspecify.annotations.Nullable;

/** Bitmaps of rows, as {@link Bits} has them. No operation changes its inputs. */
public final class Masks {
  private Masks() {}

  public static long[] all(boolean set, int size, Scratch scratch) {
    return set ? Bits.ones(size, scratch) : scratch.bitmap(size);
  }

  public static long[] not(long[] mask, int size, Scratch scratch) {
    long[] result = scratch.longs(Bits.words(size));
    for (int word = 0; word < Bits.words(size); word++) {
      result[word] = ~mask[word];
    }
    Bits.clearTail(result, size);
    return result;
  }

  public static long[] and(long[] left, long[] right, int size, Scratch scratch) {
    long[] result = scratch.longs(Bits.words(size));
    for (int word = 0; word < Bits.words(size); word++) {
      result[word] = left[word] & right[word];
    }
    return result;
  }

  public static long[] andNot(long[] left, long[] right, int size, Scratch scratch) {
    long[] result = scratch.longs(Bits.words(size));
    for (int word = 0; word < Bits.words(size); word++) {
      result[word] = left[word] & ~right[word];
    }
    return result;
  }

  /** The mask, with the bit of each null row replaced by {@code forNull}. */
  public static long[] withNulls(
      long[] mask, long @Nullable [] validity, boolean forNull, int size, Scratch scratch) {
    if (validity == null) {
      return mask;
    }
    return forNull
        ? not(andNot(validity, mask, size, scratch), size, scratch)
        : and(mask, validity, size, scratch);
  }

  /**
   * Writes the positions of the set bits into {@code rows}, which has room for {@code size}, and
   * gives their number.
   */
  public static int positions(long[] mask, int size, int[] rows) {
    return LoopDispatch.forSize(size).select(mask, 0, size, rows, 0);
  }

  public static int[] positions(long[] mask, int size, Scratch scratch) {
    int[] rows = scratch.ints(size);
    positions(mask, size, rows);
    return rows;
  }

  /**
   * Sets bit {@code rows[i]} of the target for each set bit {@code i} of the first {@code count}.
   */
  public static void scatter(long[] mask, int[] rows, int count, long[] target) {
    for (int word = 0; word < Bits.words(count); word++) {
      for (long bits = mask[word]; bits != 0; bits &= bits - 1) {
        Bits.set(target, rows[(word << 6) + Long.numberOfTrailingZeros(bits)]);
      }
    }
  }

  /**
   * For each of the first {@code count} places, which are at most {@code size}, how many set bits
   * lie before it.
   */
  public static int[] ranks(long[] mask, int size, int[] places, int count, Scratch scratch) {
    int words = Bits.words(size);
    // One more word, so that the place just past the end needs no branch.
    long[] padded = scratch.longs(words + 1);
    System.arraycopy(mask, 0, padded, 0, words);
    padded[words] = 0;
    int[] before = scratch.ints(words + 1);
    before[0] = 0;
    for (int word = 0; word < words; word++) {
      before[word + 1] = before[word] + Long.bitCount(mask[word]);
    }
    int[] ranks = scratch.ints(count);
    for (int index = 0; index < count; index++) {
      int place = places[index];
      ranks[index] = before[place >>> 6] + Long.bitCount(padded[place >>> 6] & ((1L << place) - 1));
    }
    return ranks;
  }

  /** Gives bit {@code rows[i]} of the target the value of bit {@code i}. The rows ascend. */
  public static void overwrite(long[] mask, int[] rows, int count, long[] target) {
    if (count > 0 && rows[count - 1] == count - 1 && (count & 63) == 0) {
      System.arraycopy(mask, 0, target, 0, count >>> 6);
      return;
    }
    for (int index = 0; index < count; index++) {
      int row = rows[index];
      target[row >>> 6] =
          (target[row >>> 6] & ~(1L << row)) | (((mask[index >>> 6] >>> index) & 1) << row);
    }
  }

  /** Marks the codes for which the table, of zeros and ones, has a one. */
  public static long[] lookUp(int[] codes, int size, byte[] table, Scratch scratch) {
    long[] mask = scratch.longs(Bits.words(size));
    for (int first = 0; first < size; first += 64) {
      long word = 0;
      for (int row = first, stop = Math.min(size, first + 64); row < stop; row++) {
        word |= (long) table[codes[row]] << row;
      }
      mask[first >>> 6] = word;
    }
    return mask;
  }
}
