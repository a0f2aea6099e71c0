package dev.quiver.store.column;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Decimals;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The innermost loops of reading. */
public final class WideningLoops {
  private WideningLoops() {}

  /** Reads consecutive unsigned numbers of 1, 2 or 4 bytes. */
  public static void run(long address, int width, int[] values, int count) {
    switch (width) {
      case 1 -> bytes(address, values, count);
      case 2 -> shorts(address, values, count);
      default ->
          MemorySegment.copy(
              RawMemory.slice(address, 4L * count),
              ValueLayout.JAVA_INT_UNALIGNED,
              0,
              values,
              0,
              count);
    }
  }

  private static void bytes(long address, int[] values, int count) {
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.unsignedByte(address + index);
    }
  }

  private static void shorts(long address, int[] values, int count) {
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.unsignedShort(address + 2L * index);
    }
  }

  /** Reads the slots {@code list[i] + first}. */
  public static void pick(long address, int width, int[] list, int first, int[] values, int count) {
    long origin = address + (long) width * first;
    int mask = -1 >>> (32 - 8 * width);
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.getInt(origin + (long) width * list[index]) & mask;
    }
  }

  static void pickLongs(long address, int[] list, int first, long[] values, int count) {
    long origin = address + 8L * first;
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.getLong(origin + 8L * list[index]);
    }
  }

  static void pickDoubles(long address, int[] list, int first, double[] values, int count) {
    long origin = address + 8L * first;
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.getDouble(origin + 8L * list[index]);
    }
  }

  static void toLongs(int[] distances, long base, long[] values, int count) {
    for (int index = 0; index < count; index++) {
      values[index] = base + distances[index];
    }
  }

  static void toDoubles(int[] distances, double base, double power, double[] values, int count) {
    double inverse = 1 / power;
    for (int index = 0; index < count; index++) {
      values[index] = Decimals.decode(base + distances[index], power, inverse);
    }
  }

  /** The bits of a bitmap at the slots. */
  static long[] bits(long bitmap, SlotSelection slots, Scratch scratch) {
    int count = slots.count();
    int first = slots.first();
    long[] words = scratch.longs(Bits.words(count));
    int[] list = slots.list();
    for (int start = 0; start < count; start += 64) {
      long word = 0;
      if (slots.isRun()) {
        long at = bitmap + ((first + start) >>> 3);
        int skipped = first & 7;
        word =
            (RawMemory.getLong(at) >>> skipped)
                | ((long) RawMemory.unsignedByte(at + 8) << 1 << (63 - skipped));
      } else {
        for (int index = start, end = Math.min(count, start + 64); index < end; index++) {
          word |= RawMemory.bit(bitmap, list[index] + first) << index;
        }
      }
      words[start >>> 6] = word;
    }
    Bits.clearTail(words, count);
    return words;
  }
}
