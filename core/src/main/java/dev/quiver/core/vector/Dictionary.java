package dev.quiver.core.vector;

import dev.quiver.core.value.ValueHash;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a {@link DictionaryVector}'s codes stand for. It never lies in scratch memory
 * and its identity is stable, so work done once per entry can be cached by it.
 */
public final class Dictionary {
  private final Vector entries;
  private final boolean distinct;
  private final @Nullable Map<DictionaryCache<?>, Object> derived;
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

  /** Each entry's place in AQL's order, from 0 for null; equal entries share a rank. */
  public int[] ranks() {
    int[] known = ranks;
    if (known == null) {
      synchronized (this) {
        known = ranks == null ? RowOrder.ranks(entries) : ranks;
        ranks = known;
      }
    }
    return known;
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
