package dev.quiver.store.block;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import org.apache.arrow.memory.util.MemoryUtil;

/**
 * Reads native memory by address; what keeps an address valid is a hold on its {@link Block}.
 * Single values go through Arrow's raw access, which unlike a segment's is fast before the
 * optimizing compiler has run and does not depend on deep inlining.
 */
public final class RawMemory {
  private static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

  private RawMemory() {}

  public static int unsignedByte(long address) {
    return MemoryUtil.getByte(address) & 0xFF;
  }

  public static int unsignedShort(long address) {
    return MemoryUtil.getShort(address) & 0xFFFF;
  }

  public static int getInt(long address) {
    return MemoryUtil.getInt(address);
  }

  /** An element of a native segment of ints, which the caller keeps alive. */
  public static int intAt(MemorySegment ints, int index) {
    return MemoryUtil.getInt(addressOf(ints, index));
  }

  public static void setIntAt(MemorySegment ints, int index, int value) {
    MemoryUtil.putInt(addressOf(ints, index), value);
  }

  private static long addressOf(MemorySegment ints, int index) {
    if (index < 0 || index >= ints.byteSize() >>> 2) {
      throw new IndexOutOfBoundsException(index);
    }
    return ints.address() + ((long) index << 2);
  }

  /** Eight bytes can be read at any byte of a buffer, as blocks end in padding. */
  public static long getLong(long address) {
    return MemoryUtil.getLong(address);
  }

  public static double getDouble(long address) {
    return Double.longBitsToDouble(MemoryUtil.getLong(address));
  }

  /** The bit at a position of a bitmap, as 0 or 1. */
  public static long bit(long bitmap, int position) {
    return ((long) unsignedByte(bitmap + (position >>> 3)) >>> (position & 7)) & 1;
  }

  public static void copy(long address, byte[] target, int start, int length) {
    Objects.checkFromIndexSize(start, length, target.length);
    MemoryUtil.copyFromMemory(address, target, start, length);
  }

  public static void copy(long address, double[] target, int count) {
    MemorySegment.copy(ALL, ValueLayout.JAVA_DOUBLE_UNALIGNED, address, target, 0, count);
  }

  public static MemorySegment slice(long address, long length) {
    return ALL.asSlice(address, length);
  }
}
