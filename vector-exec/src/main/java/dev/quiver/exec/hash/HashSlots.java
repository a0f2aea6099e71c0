package dev.quiver.exec.hash;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.Arrays;

/**
 * The slots of a hash table with linear probing, whose entries lie elsewhere. A slot holds 32 bits
 * of hash over an entry's number, from 1, so that probes and growth rarely touch the entries.
 *
 * <p>Groupings, joins and sets of values all use it. Callers pass the low half of a hash, as
 * partitioning has used up its top bits.
 */
public final class HashSlots {
  /** Up to this many slots lie in the second-level cache. */
  private static final int CACHED_SLOTS = 1 << 16;

  private long[] slots = new long[2];
  private int shift = Integer.SIZE - 1;

  @SuppressWarnings("UnusedVariable") // Keeps the loads that warm the cache from being removed.
  private long touched;

  public HashSlots() {}

  /** Slots for so many entries, which never have to grow. */
  public HashSlots(int entries) {
    grow(Math.max(16, entries + entries / 2L));
  }

  public static long slot(int hash, int number) {
    return (long) hash << Integer.SIZE | number;
  }

  public static int hash(long slot) {
    return (int) (slot >>> Integer.SIZE);
  }

  public long[] slots() {
    return slots;
  }

  public int home(int hash) {
    return hash >>> shift;
  }

  /** Makes room for {@code count} more entries, and brings their slots into the cache. */
  public void prepare(int entries, long[] hashes, int count) {
    // Each collision is a mispredicted branch, so tables stay sparse while that costs no misses.
    long wanted = Math.max(2L * (entries + (long) count), Math.min(8L * entries, CACHED_SLOTS));
    if (wanted > slots.length) {
      grow(wanted);
    }
    if (slots.length > CACHED_SLOTS) {
      // With no branch between them, these loads miss the cache all at the same time.
      long sum = 0;
      for (int row = 0; row < count; row++) {
        sum += slots[home((int) hashes[row])];
      }
      touched = sum;
    }
  }

  /** From a position on, the first slot that is empty or has this hash. */
  public int seek(int from, int hash) {
    int position = from & (slots.length - 1);
    while (slots[position] != 0 && hash(slots[position]) != hash) {
      position = (position + 1) & (slots.length - 1);
    }
    return position;
  }

  public void clear() {
    Arrays.fill(slots, 0);
  }

  private void grow(long wanted) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(wanted - 1);
    if (bits > 30) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "a hash table has more than 500 million keys in memory");
    }
    long[] grown = new long[1 << bits];
    shift = Integer.SIZE - bits;
    for (long slot : slots) {
      if (slot != 0) {
        int position = home(hash(slot));
        while (grown[position] != 0) {
          position = (position + 1) & (grown.length - 1);
        }
        grown[position] = slot;
      }
    }
    slots = grown;
  }

  public long footprint() {
    return 8L * slots.length;
  }
}
