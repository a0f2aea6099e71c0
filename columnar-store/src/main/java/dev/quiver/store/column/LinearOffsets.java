package dev.quiver.store.column;

import dev.quiver.core.vector.Scratch;
import dev.quiver.store.encoding.Encoding;

/**
 * Where each slot's range starts: a straight line through the offsets, plus how far each is from
 * it. That takes two bytes instead of four, and none where all ranges have one length.
 */
record LinearOffsets(long slope, FrameOfReferenceIntegers rest) {
  int get(int slot) {
    return (int) (rest.get(slot) + Encoding.line(slope, slot));
  }

  int[] read(SlotSelection slots, Scratch scratch) {
    int[] offsets = rest.distances(slots, scratch);
    int base = (int) rest.base();
    for (int index = 0; index < slots.count(); index++) {
      offsets[index] += base + (int) Encoding.line(slope, slots.get(index));
    }
    return offsets;
  }

  /** The ends of the ranges whose starts were read. */
  int[] ends(SlotSelection slots, int[] starts, Scratch scratch) {
    if (!slots.isRun()) {
      return read(slots.following(), scratch);
    }
    int[] ends = scratch.ints(slots.count());
    System.arraycopy(starts, 1, ends, 0, slots.count() - 1);
    ends[slots.count() - 1] = get(slots.first() + slots.count());
    return ends;
  }
}
