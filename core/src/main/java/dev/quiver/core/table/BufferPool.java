package dev.quiver.core.table;

import dev.quiver.core.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.List;

/**
 * The byte arrays into which one scan reads its files, split after split. Safe for many threads.
 */
public final class BufferPool {
  /** Arrays are this much longer than asked for, so that loops can read whole words. */
  public static final int PADDING = 64;

  private final MemoryBudget memory;
  private final List<byte[]> free = new ArrayList<>();

  /** Charges the arrays to the budget, which the caller closes after the scan. */
  public BufferPool(MemoryBudget memory) {
    this.memory = memory;
  }

  /** An array with room for so many bytes and the padding. It may hold anything. */
  public byte[] take(int length) {
    long needed = (long) length + PADDING;
    synchronized (free) {
      int best = -1;
      for (int index = 0; index < free.size(); index++) {
        int size = free.get(index).length;
        if (size >= needed && (best < 0 || size < free.get(best).length)) {
          best = index;
        }
      }
      // A much larger array is left for the column that needs it.
      if (best >= 0 && free.get(best).length <= 4 * needed + (1 << 16)) {
        return free.remove(best);
      }
      // Dropping an array for each new one keeps growing pages from piling them up.
      if (free.size() > 0 && best < 0) {
        memory.release(free.removeFirst().length);
      }
    }
    int size = (int) Math.min(needed + needed / 8, Integer.MAX_VALUE - 8);
    memory.reserve(size, "reading a file");
    return new byte[size];
  }

  /** Takes back an array that {@link #take} gave. */
  public void give(byte[] bytes) {
    synchronized (free) {
      free.add(bytes);
    }
  }
}
