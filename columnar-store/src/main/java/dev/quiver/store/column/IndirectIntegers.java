package dev.quiver.store.column;

import dev.quiver.core.vector.Scratch;
import dev.quiver.store.block.RawMemory;

/** Integers as places in a shorter table of them. */
sealed interface IndirectIntegers extends PartData {
  FrameOfReferenceIntegers table();

  int place(int slot);

  int[] places(SlotSelection slots, Scratch scratch);

  default long get(int slot) {
    return table().get(place(slot));
  }

  default long[] longs(SlotSelection slots, Scratch scratch) {
    return table()
        .longs(new SlotSelection(false, places(slots, scratch), 0, slots.count()), scratch);
  }

  /** Each different value once, and a code for each slot. */
  record Coded(FrameOfReferenceIntegers table, FrameOfReferenceIntegers codes)
      implements IndirectIntegers {
    @Override
    public int place(int slot) {
      return codes.getInt(slot);
    }

    @Override
    public int[] places(SlotSelection slots, Scratch scratch) {
      return codes.distances(slots, scratch);
    }
  }

  /**
   * A value for each run of equal ones.
   *
   * @param starts the address of a bitmap of the slots at which runs start
   * @param before for each word of the bitmap, the number of runs that start before it
   */
  record Runs(FrameOfReferenceIntegers table, long starts, FrameOfReferenceIntegers before)
      implements IndirectIntegers {
    @Override
    public int place(int slot) {
      return before.getInt(slot >>> 6) + Long.bitCount(word(slot) << ~slot) - 1;
    }

    private long word(int slot) {
      return RawMemory.getLong(starts + (long) Long.BYTES * (slot >>> 6));
    }

    @Override
    public int[] places(SlotSelection slots, Scratch scratch) {
      int[] places = scratch.ints(slots.count());
      if (!slots.isRun()) {
        for (int index = 0; index < slots.count(); index++) {
          places[index] = place(slots.get(index));
        }
        return places;
      }
      int first = slots.first();
      int place = place(first) - (int) (word(first) >>> first & 1);
      for (int index = 0; index < slots.count(); index++) {
        place += (int) (word(first + index) >>> (first + index) & 1);
        places[index] = place;
      }
      return places;
    }
  }
}
