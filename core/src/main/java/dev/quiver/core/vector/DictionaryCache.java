package dev.quiver.core.vector;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * What one part of a query has derived from each dictionary. It keeps no short-lived dictionary
 * from being collected. Safe for many threads.
 */
public final class DictionaryCache<V> {
  private final Class<V> kind;
  private final Map<Dictionary, V> lasting = new ConcurrentHashMap<>();

  public DictionaryCache(Class<V> kind) {
    this.kind = kind;
  }

  public V get(Dictionary dictionary, Function<Dictionary, V> maker) {
    Map<DictionaryCache<?>, Object> own = dictionary.derived();
    if (own != null) {
      return kind.cast(own.computeIfAbsent(this, _ -> maker.apply(dictionary)));
    }
    V known = lasting.get(dictionary);
    return known == null ? lasting.computeIfAbsent(dictionary, maker) : known;
  }
}
