package dev.quiver.store.column;

import dev.quiver.core.vector.Scratch;
import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * A buffer of integers, each a base plus {@code width} unsigned bytes. The loops are small and take
 * one width each, so that the JIT can unroll and vectorize them.
 */
record FrameOfReferenceIntegers(long address, int width, long base, long least, long greatest)
    implements PartData {
  long get(int slot) {
    return base
        + switch (width) {
          case 0 -> 0;
          case 1 -> RawMemory.unsignedByte(address + slot);
          case 2 -> RawMemory.unsignedShort(address + 2L * slot);
          case 4 -> RawMemory.getInt(address + 4L * slot);
          default -> RawMemory.getLong(address + 8L * slot);
        };
  }

  int getInt(int slot) {
    return (int) get(slot);
  }

  /** The bits of an eight-byte load that belong to one value. */
  long mask() {
    return width == Long.BYTES ? -1 : (1L << (8 * width)) - 1;
  }

  MemorySegment slice(int first, int count) {
    return RawMemory.slice(address + (long) width * first, (long) width * count);
  }

  long[] longs(SlotSelection slots, Scratch scratch) {
    int count = slots.count();
    long[] values = scratch.longs(count);
    if (width < Long.BYTES) {
      int mark = scratch.mark();
      WideningLoops.toLongs(distances(slots, scratch), base, values, count);
      scratch.release(mark);
    } else if (slots.isRun()) {
      MemorySegment.copy(
          slice(slots.first(), count), ValueLayout.JAVA_LONG_UNALIGNED, 0, values, 0, count);
    } else {
      WideningLoops.pickLongs(address, slots.list(), slots.first(), values, count);
    }
    return values;
  }

  /** The values without their base, for widths below eight. */
  int[] distances(SlotSelection slots, Scratch scratch) {
    int count = slots.count();
    int[] values = scratch.ints(count);
    if (width == 0) {
      Arrays.fill(values, 0, count, 0);
    } else if (slots.isRun()) {
      WideningLoops.run(address + (long) width * slots.first(), width, values, count);
    } else {
      WideningLoops.pick(address, width, slots.list(), slots.first(), values, count);
    }
    return values;
  }
}
