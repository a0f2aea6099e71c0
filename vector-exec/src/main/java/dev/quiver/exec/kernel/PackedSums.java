package dev.quiver.exec.kernel;

import dev.quiver.store.block.RawMemory;

/** Exact sums of stored integers, taken at their stored width: several to each load. */
public final class PackedSums {
  private static final long EVERY_OTHER_BYTE = 0x00FF00FF00FF00FFL;
  private static final long EVERY_OTHER_SHORT = 0x0000FFFF0000FFFFL;
  private static final long LOW_INT = 0xFFFFFFFFL;

  /** So many loads cannot overflow a lane. */
  private static final int WORDS_AT_ONCE = 128;

  private PackedSums() {}

  /** The sum of unsigned integers of 1, 2 or 4 bytes that lie one after another. */
  public static long of(long address, int width, int count) {
    long sum = 0;
    int words = count * width / Long.BYTES;
    for (int first = 0; first < words; first += WORDS_AT_ONCE) {
      long at = address + (long) Long.BYTES * first;
      int length = Math.min(WORDS_AT_ONCE, words - first);
      sum +=
          switch (width) {
            case 1 -> addHalves(addPairs(lanes(at, length, EVERY_OTHER_BYTE, Byte.SIZE)));
            case 2 -> addHalves(lanes(at, length, EVERY_OTHER_SHORT, Short.SIZE));
            default -> lanes(at, length, LOW_INT, Integer.SIZE);
          };
    }
    for (int index = words * Long.BYTES / width; index < count; index++) {
      sum += RawMemory.getLong(address + (long) width * index) & ((1L << (8 * width)) - 1);
    }
    return sum;
  }

  /** Adds up words in lanes of twice the values' width. */
  private static long lanes(long address, int words, long mask, int bits) {
    long sum = 0;
    for (int index = 0; index < words; index++) {
      long word = RawMemory.getLong(address + (long) Long.BYTES * index);
      sum += (word & mask) + (word >>> bits & mask);
    }
    return sum;
  }

  private static long addPairs(long shorts) {
    return (shorts & EVERY_OTHER_SHORT) + (shorts >>> Short.SIZE & EVERY_OTHER_SHORT);
  }

  private static long addHalves(long ints) {
    return (ints & LOW_INT) + (ints >>> Integer.SIZE);
  }
}
