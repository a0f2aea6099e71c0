package dev.quiver.exec.kernel;

import dev.quiver.core.vector.Bits;
import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.Arrays;

/**
 * Tests that run straight on the native buffers of {@link Column#packed}, at their stored width.
 */
@SuppressWarnings("ReachabilityFenceUsage") // After an exception, nothing more is read.
public final class PackedColumnFilters {
  /**
   * All of memory. Through one constant segment the JIT drops the checks of kind and lifetime,
   * however many kinds of segment the process uses; {@link #address} makes them once for each run
   * instead.
   */
  @SuppressWarnings("restricted")
  static final MemorySegment MEMORY = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

  private PackedColumnFilters() {}

  /**
   * Marks the values from {@code least} to {@code greatest}. They are unsigned, but for those of 8
   * bytes.
   */
  public static void between(
      ScalarLoops loops,
      MemorySegment data,
      int width,
      int size,
      long least,
      long greatest,
      long[] mask) {
    long address = address(data, width, size);
    long low = width == Long.BYTES ? least : Math.max(least, 0);
    long high = width == Long.BYTES ? greatest : Math.min(greatest, (1L << (8 * width)) - 1);
    if (low > high) {
      Arrays.fill(mask, 0, Bits.words(size), 0);
      return;
    }
    switch (width) {
      case 1 -> loops.betweenBytes(address, 0, size, low, high, mask);
      case 2 -> loops.betweenShorts(address, 0, size, low, high, mask);
      case 4 -> loops.betweenInts(address, 0, size, low, high, mask);
      default -> loops.betweenLongs(address, 0, size, low, high, mask);
    }
    Reference.reachabilityFence(data);
  }

  public static void betweenDoubles(
      ScalarLoops loops, MemorySegment data, int size, double least, double greatest, long[] mask) {
    loops.betweenDoubles(address(data, Double.BYTES, size), 0, size, least, greatest, mask);
    Reference.reachabilityFence(data);
  }

  /**
   * Marks the codes, each a base plus the stored number, for which the table, of zeros and ones,
   * has a one.
   */
  public static void lookUp(
      MemorySegment codes, int width, int base, int size, byte[] table, long[] mask) {
    long address = address(codes, width, size);
    int bits = -1 >>> (32 - 8 * width);
    for (int first = 0; first < size; first += 64) {
      long word = 0;
      int end = Math.min(size, first + 64);
      int row = first;
      for (; row <= end - 4; row += 4) {
        long at = address + (long) width * row;
        word |=
            (long)
                    (table[base + (RawMemory.getInt(at) & bits)]
                        | table[base + (RawMemory.getInt(at + width) & bits)] << 1
                        | table[base + (RawMemory.getInt(at + 2L * width) & bits)] << 2
                        | table[base + (RawMemory.getInt(at + 3L * width) & bits)] << 3)
                << row;
      }
      for (; row < end; row++) {
        word |= (long) table[base + (RawMemory.getInt(address + (long) width * row) & bits)] << row;
      }
      mask[first >>> 6] = word;
    }
    Reference.reachabilityFence(codes);
  }

  private static long address(MemorySegment data, int width, int size) {
    if (!data.isNative() || !data.scope().isAlive() || data.byteSize() < (long) width * size) {
      throw new IllegalArgumentException("not a live native buffer of " + size + " values");
    }
    return data.address();
  }
}
