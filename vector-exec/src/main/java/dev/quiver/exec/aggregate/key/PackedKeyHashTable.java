package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.hash.HashSlots;
import java.util.Arrays;

/**
 * Numbers keys of a fixed count of 64-bit words from 0, as they come. Narrow keys index an array
 * once enough rows have come to pay for clearing it; all others are hashed.
 */
final class PackedKeyHashTable {
  private static final int DIRECT_BITS = 23;
  private static final int SLOTS_PER_ROW = 16;
  private static final int SAMPLES = 32;

  private final int bits;

  /** For each word of the key, its value in each group. */
  private final long[][] words;

  private HashSlots table = new HashSlots();

  /** One more than the id of each key, or 0. Empty while keys are hashed. */
  private int[] direct = new int[0];

  private int size;
  private long rows;

  /** Whether the last rows had new keys, so that the next probably do too. */
  private boolean growing;

  /**
   * Makes an empty index.
   *
   * @param bits the width of a key
   * @param rows how many rows are known to come, or to have come before
   */
  PackedKeyHashTable(int wordCount, int bits, long rows) {
    this.bits = bits;
    this.rows = rows;
    words = new long[wordCount][1];
  }

  int size() {
    return size;
  }

  long rows() {
    return rows;
  }

  long[] words(int word) {
    return words[word];
  }

  int[] assign(long[][] keys, int count, Scratch scratch) {
    rows += count;
    if (size + count > words[0].length) {
      int capacity = Math.max(size + count, 2 * words[0].length);
      Arrays.setAll(words, word -> Arrays.copyOf(words[word], capacity));
    }
    if (direct.length == 0 && bits <= DIRECT_BITS && 1L << bits <= SLOTS_PER_ROW * rows) {
      becomeDirect();
    }
    int[] ids = scratch.ints(count);
    if (direct.length > 0) {
      int known = size;
      if (growing || !lookUp(keys[0], count, ids)) {
        insert(keys[0], count, ids);
      }
      growing = size > known;
      return ids;
    }
    if (!seemsClustered(keys, count)) {
      probe(keys, count, ids, scratch);
      return ids;
    }
    // Whether a row repeats the one before cannot be predicted, so repeats are taken out without a
    // branch.
    long[] changes = changes(keys, count, scratch);
    int[] firsts = scratch.ints(count + 1);
    int runs = 0;
    for (int row = 0; row < count; row++) {
      firsts[runs] = row;
      runs += (int) ((changes[row] | -changes[row]) >>> 63);
      ids[row] = runs - 1;
    }
    long[][] distinct = new long[keys.length][];
    for (int word = 0; word < keys.length; word++) {
      distinct[word] = Gather.longs(keys[word], firsts, runs, scratch);
    }
    probe(distinct, runs, firsts, scratch);
    return Gather.ints(firsts, ids, count, scratch);
  }

  /** Whether a quarter of a sample of the rows have the key of the row before. */
  private static boolean seemsClustered(long[][] keys, int count) {
    int repeats = 0;
    for (int sample = 0; count > 4 * SAMPLES && sample < SAMPLES; sample++) {
      int row = 1 + sample * (count / SAMPLES);
      long differences = 0;
      for (long[] word : keys) {
        differences |= word[row] ^ word[row - 1];
      }
      repeats += differences == 0 ? 1 : 0;
    }
    return 4 * repeats >= SAMPLES;
  }

  /** Zero for each row that has the key of the row before. */
  private static long[] changes(long[][] keys, int count, Scratch scratch) {
    long[] changes = scratch.longs(count);
    Arrays.fill(changes, 0, count, 0);
    changes[0] = 1;
    for (long[] word : keys) {
      for (int row = 1; row < count; row++) {
        changes[row] |= word[row] ^ word[row - 1];
      }
    }
    return changes;
  }

  private void probe(long[][] keys, int count, int[] ids, Scratch scratch) {
    long[] hashes = hash(keys, count, scratch);
    table.prepare(size, hashes, count);
    if (keys.length == 1) {
      probe(keys[0], hashes, count, ids);
    } else {
      probe(keys, hashes, count, ids);
    }
  }

  boolean isDirect() {
    return direct.length > 0;
  }

  void clear() {
    for (int id = 0; isDirect() && id < size; id++) {
      direct[(int) words[0][id]] = 0;
    }
    table.clear();
    size = 0;
  }

  private void becomeDirect() {
    direct = new int[1 << bits];
    table = new HashSlots();
    for (int id = 0; id < size; id++) {
      direct[(int) words[0][id]] = id + 1;
    }
  }

  /** Gives false if some key is new. */
  private boolean lookUp(long[] keys, int count, int[] ids) {
    int[] numbers = direct;
    int signs = 0;
    for (int row = 0; row < count; row++) {
      int id = numbers[(int) keys[row] & (numbers.length - 1)] - 1;
      ids[row] = id;
      signs |= id;
    }
    return signs >= 0;
  }

  private void insert(long[] keys, int count, int[] ids) {
    int[] numbers = direct;
    long[] stored = words[0];
    int next = size;
    for (int row = 0; row < count; row++) {
      // Without a branch, as whether a key is new cannot be predicted.
      int number = numbers[(int) keys[row]];
      int isNew = (number - 1) >>> 31;
      stored[next] = keys[row];
      next += isNew;
      number |= next & -isNew;
      numbers[(int) keys[row]] = number;
      ids[row] = number - 1;
    }
    size = next;
  }

  private static long[] hash(long[][] keys, int count, Scratch scratch) {
    long[] hashes = scratch.longs(count);
    long[] first = keys[0];
    for (int row = 0; row < count; row++) {
      hashes[row] = ValueHash.of(first[row]);
    }
    for (int word = 1; word < keys.length; word++) {
      long[] next = keys[word];
      for (int row = 0; row < count; row++) {
        hashes[row] = ValueHash.of(hashes[row] + next[row]);
      }
    }
    return hashes;
  }

  private void probe(long[] keys, long[] hashes, int count, int[] ids) {
    long[] slots = table.slots();
    long[] stored = words[0];
    int next = size;
    for (int row = 0; row < count; row++) {
      int hash = (int) hashes[row];
      int position = table.home(hash);
      long slot = slots[position];
      while (slot != 0 && (HashSlots.hash(slot) != hash || stored[(int) slot - 1] != keys[row])) {
        position = (position + 1) & (slots.length - 1);
        slot = slots[position];
      }
      if (slot == 0) {
        stored[next++] = keys[row];
        slot = HashSlots.slot(hash, next);
        slots[position] = slot;
      }
      ids[row] = (int) slot - 1;
    }
    size = next;
  }

  private void probe(long[][] keys, long[] hashes, int count, int[] ids) {
    long[] slots = table.slots();
    for (int row = 0; row < count; row++) {
      int hash = (int) hashes[row];
      int position = table.home(hash);
      long slot = slots[position];
      while (slot != 0 && (HashSlots.hash(slot) != hash || !matches(keys, row, (int) slot - 1))) {
        position = (position + 1) & (slots.length - 1);
        slot = slots[position];
      }
      if (slot == 0) {
        for (int word = 0; word < keys.length; word++) {
          words[word][size] = keys[word][row];
        }
        slot = HashSlots.slot(hash, ++size);
        slots[position] = slot;
      }
      ids[row] = (int) slot - 1;
    }
  }

  private boolean matches(long[][] keys, int row, int id) {
    long differences = 0;
    for (int word = 0; word < keys.length; word++) {
      differences |= keys[word][row] ^ words[word][id];
    }
    return differences == 0;
  }

  long footprint() {
    return table.footprint() + 4L * direct.length + 8L * words.length * words[0].length;
  }
}
