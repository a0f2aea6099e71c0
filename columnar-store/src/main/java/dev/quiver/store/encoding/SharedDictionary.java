package dev.quiver.store.encoding;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Collation;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Dictionary;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The strings of one path across all row groups of a collection. Entries are only ever added, so a
 * code means the same in every snapshot. Code 0 is null.
 */
public final class SharedDictionary {
  /** From this many values on, a row group tells enough to decide for the groups that follow. */
  private static final int TELLING_COUNT = 4096;

  /** Text with more distinct values than this is stored plainly. */
  private static final double DISTINCT_LIMIT = 1_500_000;

  private static final int SEED_LIMIT = 8192;
  private static final int ENTRY_LIMIT = 1 << 21;

  /** While text moves to a larger array, it takes three times its size. */
  private static final long BYTE_LIMIT = Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

  private static final int FORCED_BYTE_LIMIT = 1000 << 20;

  /**
   * A collection's dictionaries stop growing at this share of the heap; a forced one has twice
   * that.
   */
  private static final long HEAP_LIMIT = Runtime.getRuntime().maxMemory() / 6;

  /** All entries at one moment. */
  public interface View {
    /** The same instance for as long as any query that has asked for it runs. */
    Dictionary get();
  }

  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final boolean forced;

  private final LongPredicate hasRoom;
  private final MemoryBudget account;

  /** Empty until the first write, which takes over the stored entries. */
  private StringTable table = new StringTable();

  private volatile boolean refused;
  private long counted;
  private volatile StringTable.@Nullable Published published;
  private volatile View view;

  /**
   * A forced dictionary takes even text that never repeats.
   *
   * @param hasRoom whether the dictionaries may take so many more bytes
   * @param account what all of the collection's dictionaries are charged to once they are written
   */
  SharedDictionary(
      boolean forced, StoredDictionaryEntries stored, LongPredicate hasRoom, MemoryBudget account) {
    this.forced = forced;

    this.hasRoom = hasRoom;
    this.account = account;
    view = stored;
  }

  /** All entries so far; the same instance for as long as none is added. */
  public synchronized View view() {
    StringTable.Published entries = published;
    if (entries != null && view.get().size() < entries.size()) {
      Dictionary grown = entries.dictionary();
      view = () -> grown;
    }
    return view;
  }

  public Value get(int code) {
    View current = view;
    if (current instanceof StoredDictionaryEntries stored
        && stored.fromFile(code) instanceof Value value) {
      return value;
    }
    Dictionary known = current.get();
    return (code < known.size() ? known : view().get()).entries().get(code);
  }

  boolean isWritten() {
    return published != null;
  }

  private void publish() {
    published = table.published();
    long bytes = StringTable.footprint(table.text.size(), table.size);
    account.force(bytes - counted);
    counted = bytes;
  }

  /** The codes of strings that lie end to end, or null if they are better stored plainly. */
  long @Nullable [] encode(byte[] bytes, long[] ends, int count) {
    if (refused
        && (count < TELLING_COUNT
            || DistinctCountEstimator.of(hashes(bytes, ends, TELLING_COUNT)).distinct()
                > TELLING_COUNT / 2)) {
      return null;
    }
    if (!isWritten() && !takeOverStored()) {
      return null;
    }
    long[] hashes = hashes(bytes, ends, count);
    long[] codes = new long[count];
    int misses = lookUp(bytes, ends, hashes, codes);
    if (misses == 0) {
      return codes;
    }
    lock.writeLock().lock();
    try {
      if (!admits(hashes, misses, ends[count - 1])) {
        return null;
      }
      if (table.size == 1) {
        seedInOrder(bytes, ends, hashes);
      }
      for (int index = 0; index < count; index++) {
        if (codes[index] < 0) {
          codes[index] = table.intern(hashes[index], bytes, start(ends, index), (int) ends[index]);
        }
      }
      return codes;
    } finally {
      publish();
      lock.writeLock().unlock();
    }
  }

  /** Readers never need the hash table, so stored entries get into it with the first write. */
  private boolean takeOverStored() {
    lock.writeLock().lock();
    try {
      if (!isWritten()
          && view instanceof StoredDictionaryEntries stored
          && hasRoom.test(stored.footprint())) {
        table = stored.takeOver();
        table.index();
        publish();
      }
      return isWritten();
    } finally {
      lock.writeLock().unlock();
    }
  }

  /**
   * A first group often holds all of a small set of values. Numbered in AQL's order, they let a
   * range filter compare codes. Text beyond ASCII is left alone, as ordering it would load ICU.
   */
  private void seedInOrder(byte[] bytes, long[] ends, long[] hashes) {
    StringTable seen = new StringTable();
    for (int index = 0; index < hashes.length && seen.size <= SEED_LIMIT; index++) {
      seen.intern(hashes[index], bytes, start(ends, index), (int) ends[index]);
    }
    byte[] text = seen.text.bytes();
    if (seen.size > SEED_LIMIT
        || IntStream.range(0, seen.text.size()).anyMatch(index -> text[index] < ' ')) {
      return;
    }
    Integer[] order = new Integer[seen.size];
    Arrays.setAll(order, entry -> entry);
    Arrays.sort(
        order,
        (left, right) ->
            Collation.compare(
                text,
                seen.starts[left],
                seen.ends[left],
                text,
                seen.starts[right],
                seen.ends[right]));
    for (int entry : order) {
      table.intern(
          ValueHash.of(text, seen.starts[entry], seen.ends[entry]),
          text,
          seen.starts[entry],
          seen.ends[entry]);
    }
  }

  /** Loaders of one path do this, the bulk of their work, side by side. A miss gets -1. */
  private int lookUp(byte[] bytes, long[] ends, long[] hashes, long[] codes) {
    lock.readLock().lock();
    try {
      for (int index = 0; index < codes.length; index++) {
        codes[index] = table.candidate(hashes[index]);
      }
      int misses = 0;
      for (int index = 0; index < codes.length; index++) {
        if (codes[index] < 0
            || !table.matches((int) codes[index], bytes, start(ends, index), (int) ends[index])) {
          codes[index] = -1;
          misses++;
        }
      }
      return misses;
    } finally {
      lock.readLock().unlock();
    }
  }

  private boolean admits(long[] hashes, int misses, long byteCount) {
    int count = hashes.length;
    long entryBytes = StringTable.footprint(Math.ceilDiv(byteCount, count), 1);
    if (!hasRoom.test(entryBytes * misses)
        && !hasRoom.test(entryBytes * DistinctCountEstimator.of(hashes).distinct())) {
      return false;
    }
    if (forced) {
      return table.text.size() + byteCount <= FORCED_BYTE_LIMIT && counted < 2 * HEAP_LIMIT;
    }
    if (table.size > ENTRY_LIMIT
        || table.text.size() > BYTE_LIMIT
        || (account.used() > HEAP_LIMIT && table.size > SEED_LIMIT)) {
      refused = true;
      return false;
    }
    if (count < TELLING_COUNT) {
      return table.size > 1 || 4 * DistinctCountEstimator.of(hashes).distinct() <= 3 * count;
    }
    if (2 * misses > count) {
      DistinctCountEstimator repeats = DistinctCountEstimator.of(hashes);
      // Once the dictionary is large, the share of values that it holds is the better witness.
      boolean informed = table.size > 32_768 && misses < count;
      double population =
          informed ? (double) table.size * count / (count - misses) : repeats.population(0);
      refused = 2 * repeats.distinct() > count && population > DISTINCT_LIMIT;
    } else {
      refused = false;
    }
    return !refused;
  }

  private static long[] hashes(byte[] bytes, long[] ends, int count) {
    long[] hashes = new long[count];
    for (int index = 0, start = 0; index < count; index++) {
      hashes[index] = ValueHash.of(bytes, start, (int) ends[index]);
      start = (int) ends[index];
    }
    return hashes;
  }

  private static int start(long[] ends, int index) {
    return index == 0 ? 0 : (int) ends[index - 1];
  }
}
