package dev.quiver.functions;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;

/**
 * Remembers what is costly to prepare from a constant argument. When full it starts afresh, which
 * costs a constant one more preparation.
 */
public final class PreparedArgumentCache<K, V> {
  private static final int CAPACITY = 16 << 20;
  private static final int MIN_ENTRY_SIZE = CAPACITY / 256;
  private static final int BYTES_PER_CHARACTER = 16;

  private final Map<K, V> known = new ConcurrentHashMap<>();
  private final Function<K, V> prepare;
  private final ToLongBiFunction<K, V> size;
  private final AtomicLong held = new AtomicLong();

  /** The size of an entry is about the number of bytes that it holds. */
  public PreparedArgumentCache(Function<K, V> prepare, ToLongBiFunction<K, V> size) {
    this.prepare = prepare;
    this.size = size;
  }

  public static <V> PreparedArgumentCache<String, V> ofText(Function<String, V> prepare) {
    return new PreparedArgumentCache<>(
        prepare, (text, _) -> (long) BYTES_PER_CHARACTER * text.length());
  }

  public V get(K key) {
    V value = known.get(key);
    if (value == null) {
      value = prepare.apply(key);
      if (held.get() >= CAPACITY) {
        known.clear();
        held.set(0);
      }
      held.addAndGet(Math.max(MIN_ENTRY_SIZE, size.applyAsLong(key, value)));
      known.put(key, value);
    }
    return value;
  }
}
