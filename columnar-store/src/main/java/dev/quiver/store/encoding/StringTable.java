package dev.quiver.store.encoding;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.store.block.ByteWriter;
import java.util.Arrays;

/**
 * Numbers distinct byte strings in order of arrival. It only grows, so its arrays can be shared.
 */
final class StringTable {
  /** What an entry takes besides its text: its range, and its share of the hash table. */
  private static final int ENTRY_BYTES = 32;

  /** The arrays at one moment, which readers can use while the table grows. Entry 0 is null. */
  record Published(byte[] bytes, int[] starts, int[] ends, int size) {
    Dictionary dictionary() {
      long[] validity = Bits.ones(size, Scratch.HEAP);
      Bits.clear(validity, 0);
      return new Dictionary(new StringVector(bytes, starts, ends, validity, size), true);
    }
  }

  final ByteWriter text = new ByteWriter();
  int[] starts = new int[8];
  int[] ends = new int[8];
  int size;

  /** The high half of a hash over the entry's number plus one; zero where free. */
  private long[] slots = new long[16];

  /** The entries below this number can be found, or are meant not to be. */
  private int indexed;

  static long footprint(long textBytes, long entries) {
    return textBytes + ENTRY_BYTES * entries;
  }

  Published published() {
    return new Published(text.bytes(), starts, ends, size);
  }

  /**
   * A table whose arrays the caller fills with entries after the first. {@link #index} hashes
   * those.
   */
  static StringTable unfilled(int textBytes, int entries) {
    StringTable table = new StringTable();
    table.text.ensure(textBytes);
    table.text.truncate(textBytes);
    table.starts = new int[entries];
    table.ends = new int[entries];
    table.size = entries;
    table.indexed = 1;
    return table;
  }

  private void addRange(int start, int end) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    starts[size] = start;
    ends[size++] = end;
  }

  /** Takes the next number out of use. */
  void reserve() {
    addRange(text.size(), text.size());
    indexed = size;
  }

  void index() {
    for (; indexed < size; indexed++) {
      insert(ValueHash.of(text.bytes(), starts[indexed], ends[indexed]), indexed);
    }
  }

  /** The first entry that may have the hash, or -1. Touches no text, so that misses overlap. */
  int candidate(long hash) {
    long[] table = slots;
    for (int slot = home(hash, table); table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
      if ((table[slot] ^ hash) >>> 32 == 0) {
        return (int) table[slot] - 1;
      }
    }
    return -1;
  }

  boolean matches(int entry, byte[] bytes, int start, int end) {
    return Arrays.equals(text.bytes(), starts[entry], ends[entry], bytes, start, end);
  }

  int intern(long hash, byte[] bytes, int start, int end) {
    for (int slot = home(hash, slots); slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      if ((slots[slot] ^ hash) >>> 32 == 0 && matches((int) slots[slot] - 1, bytes, start, end)) {
        return (int) slots[slot] - 1;
      }
    }
    text.writeBytes(bytes, start, end);
    addRange(text.size() - (end - start), text.size());
    insert(hash, indexed);
    return indexed++;
  }

  private void insert(long hash, int entry) {
    if (2 * entry >= slots.length) {
      long[] larger = new long[2 * slots.length];
      for (long slot : slots) {
        if (slot != 0) {
          place(slot, larger);
        }
      }
      slots = larger;
    }
    place((hash & 0xFFFFFFFF00000000L) | (entry + 1L), slots);
  }

  private static void place(long content, long[] table) {
    int slot = home(content, table);
    while (table[slot] != 0) {
      slot = (slot + 1) & (table.length - 1);
    }
    table[slot] = content;
  }

  private static int home(long hash, long[] table) {
    return (int) (hash >>> 32) & (table.length - 1);
  }
}
