package dev.quiver.core.vector;

import dev.quiver.core.value.ValueHash;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a {@link DictionaryVector}'s codes stand for. It never lies in scratch memory
 * and its identity is stable, so work done once per entry can be cached by it.
 */
public final class Dictionary {
  private final Vector entries;
  private final boolean distinct;
  private final @Nullable Map<DictionaryCache<?>, Object> derived;
  private final AtomicLong unrankedComparisons = new AtomicLong();
  private volatile @Nullable RankStore rankStore;
  private volatile boolean rankStoreAsked;
  private volatile int @Nullable [] ranks;
  private volatile long @Nullable [] hashes;

  /**
   * Wraps lasting entries, of which the first must be null, so that code 0 always means null.
   *
   * @param distinct whether no two entries are equal, so that codes can be compared for values
   */
  public Dictionary(Vector entries, boolean distinct) {
    this(entries, distinct, false);
  }

  /**
   * A dictionary that serves only a few batches, as that of a Parquet row group does. A scan makes
   * many, so whatever keeps rows must keep their values and not their codes.
   */
  public static Dictionary shortLived(Vector entries) {
    return new Dictionary(entries, false, true);
  }

  private Dictionary(Vector entries, boolean distinct, boolean shortLived) {
    derived = shortLived ? new ConcurrentHashMap<>() : null;
    if (!entries.get(0).isNull()) {
      throw new IllegalArgumentException("the first entry must be null");
    }
    this.entries = entries;
    this.distinct = distinct;
  }

  public Vector entries() {
    return entries;
  }

  public boolean isShortLived() {
    return derived != null;
  }

  /** Where a short-lived dictionary keeps what is derived from it, so that all goes together. */
  @Nullable Map<DictionaryCache<?>, Object> derived() {
    return derived;
  }

  public int size() {
    return entries.size();
  }

  public boolean isDistinct() {
    return distinct;
  }

  /** Keeps a dictionary's ranks for later processes. */
  public interface RankStore {
    /** The ranks of just these entries, if it has them. */
    int @Nullable [] read(Vector entries);

    void write(Vector entries, int[] ranks);
  }

  /** Names where ranks are sought before they are computed, and kept afterwards. */
  public void keepRanksIn(RankStore store) {
    rankStore = store;
  }

  /**
   * The {@link #ranks}, if they are at hand or by now worth their price; else null. They are once
   * the comparisons that callers have made for want of them add up to those of a sort, so no caller
   * waits for much more work than has been done anyway.
   *
   * @param comparisons how many comparisons of entries the caller makes, or has just made, without
   *     ranks
   */
  public int @Nullable [] ranksSparing(long comparisons) {
    int[] known = ranks;
    if (known != null) {
      return known;
    }
    long sorting = (long) size() * (Integer.SIZE - Integer.numberOfLeadingZeros(size()));
    return unrankedComparisons.addAndGet(comparisons) >= sorting
        ? ranks()
        : rankStoreAsked ? null : storedRanks();
  }

  /** Each entry's place in AQL's order, from 0 for null; equal entries share a rank. */
  public int[] ranks() {
    int[] known = ranks;
    return known != null ? known : rank();
  }

  private synchronized int[] rank() {
    int[] known = storedRanks();
    if (known == null) {
      known = RowOrder.ranks(entries);
      ranks = known;
      if (rankStore instanceof RankStore store) {
        store.write(entries, known);
      }
    }
    return known;
  }

  private synchronized int @Nullable [] storedRanks() {
    if (!rankStoreAsked && rankStore instanceof RankStore store) {
      ranks = store.read(entries);
    }
    rankStoreAsked = true;
    return ranks;
  }

  /** Each entry's {@link ValueHash}. */
  public long[] hashes() {
    long[] known = hashes;
    if (known == null) {
      known = new long[size()];
      for (int code = 0; code < known.length; code++) {
        known[code] =
            entries instanceof StringVector strings && !strings.isNull(code)
                ? ValueHash.of(strings.bytes(), strings.starts()[code], strings.ends()[code])
                : ValueHash.of(entries.get(code));
      }
      hashes = known;
    }
    return known;
  }
}
