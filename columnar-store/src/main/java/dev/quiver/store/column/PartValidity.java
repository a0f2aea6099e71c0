package dev.quiver.store.column;

import dev.quiver.core.vector.Scratch;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Encoding;

/**
 * Which of a chunk's positions have a value in a part. In a sparse part, {@code address} lists them
 * and they alone have slots. Else each position is its own slot, and {@code address} is a validity
 * bitmap unless all have a value.
 */
record PartValidity(int count, int size, long address) {
  static PartValidity all(int size) {
    return new PartValidity(size, size, 0);
  }

  boolean isFull() {
    return count == size;
  }

  boolean isSparse() {
    return Encoding.isSparse(count, size);
  }

  int slotCount() {
    return isSparse() ? count : size;
  }

  /** The position's slot, or -1. */
  int slot(int position) {
    if (isFull()) {
      return position;
    }
    if (!isSparse()) {
      return RawMemory.bit(address, position) != 0 ? position : -1;
    }
    int slot = firstFrom(position);
    return position(slot) == position ? slot : -1;
  }

  /** For a sparse part: writes each position's slot, or 0, and gives which of them have one. */
  long[] locate(SlotSelection positions, int[] slots, Scratch scratch) {
    long[] found = scratch.bitmap(positions.count());
    int slot = 0;
    int before = -1;
    int listed = position(0);
    for (int index = 0; index < positions.count(); index++) {
      int position = positions.get(index);
      if (position > listed || position <= before) {
        // Positions mostly ascend, so the next slot is tried before a search.
        slot = position > listed && position <= position(slot + 1) ? slot + 1 : firstFrom(position);
        before = slot == 0 ? -1 : position(slot - 1);
        listed = position(slot);
      }
      slots[index] = position == listed ? slot : 0;
      found[index >>> 6] |= (position == listed ? 1L : 0) << index;
    }
    return found;
  }

  /** Whether this part has just the positions that the other lacks. */
  boolean complements(PartValidity other) {
    return count + other.count == size;
  }

  /** For a sparse part: the run of slots that a run of positions has. */
  SlotSelection slotsWithin(int first, int positions) {
    int slot = firstFrom(first);
    return new SlotSelection(true, new int[0], slot, firstFrom(first + positions) - slot);
  }

  /** For a sparse part: the positions of a run of slots, each plus an offset. */
  int[] positions(SlotSelection run, int offset, Scratch scratch) {
    int[] positions = scratch.ints(run.count());
    for (int index = 0; index < run.count(); index++) {
      positions[index] = RawMemory.getInt(address + 4L * (run.first() + index)) + offset;
    }
    return positions;
  }

  private int position(int slot) {
    return slot < count ? RawMemory.getInt(address + 4L * slot) : Integer.MAX_VALUE;
  }

  private int firstFrom(int position) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (position(middle) < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
