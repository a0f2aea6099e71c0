package dev.quiver.store.encoding;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.memory.DatabaseMemory;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * A collection's dictionaries by path. Those in files are read on first need. Those that are
 * written to stay on the heap, and are charged for as long as anything retains them.
 */
public final class Dictionaries {
  private final Map<String, SharedDictionary> byPath = new ConcurrentHashMap<>();
  private final DatabaseMemory memory;
  private final MemoryBudget account;

  /** What the dictionaries that these replace still take. */
  private final LongSupplier outgoing;

  private final AtomicInteger holders = new AtomicInteger();
  private final Function<String, StoredDictionaryEntries.Source> stored;
  private final Runnable whenFreed;

  public Dictionaries(DatabaseMemory memory) {
    this(memory, _ -> StoredDictionaryEntries.Source.NONE, () -> {});
  }

  /** The function gives a path's stored entries, until {@code whenFreed} has run. */
  public Dictionaries(
      DatabaseMemory memory,
      Function<String, StoredDictionaryEntries.Source> stored,
      Runnable whenFreed) {
    this(memory, stored, whenFreed, () -> 0);
  }

  private Dictionaries(
      DatabaseMemory memory,
      Function<String, StoredDictionaryEntries.Source> stored,
      Runnable whenFreed,
      LongSupplier outgoing) {
    this.whenFreed = whenFreed;
    this.memory = memory;
    this.outgoing = outgoing;
    this.stored = stored;
    account = memory.dictionaries().child();
  }

  /** Empty dictionaries that may grow into the room of these, which they will replace. */
  public Dictionaries successor() {
    return new Dictionaries(
        memory, _ -> StoredDictionaryEntries.Source.NONE, () -> {}, account::used);
  }

  /** Whether the database's dictionaries would stay within a third of its memory limit. */
  private boolean hasRoom(long bytes) {
    return memory.dictionaries().used() - outgoing.getAsLong() + bytes <= memory.limit() / 3;
  }

  /** Names a path for dictionaries and buffers. Two paths that get one name only share codes. */
  public static String path(String parent, String step) {
    return parent.isEmpty() ? step : parent + "." + step;
  }

  /** Both ends of edges share one dictionary, so that each vertex is in it once. */
  public SharedDictionary of(String path) {
    return byPath.computeIfAbsent(
        path.equals(Names.TO) ? Names.FROM : path,
        name ->
            new SharedDictionary(
                name.equals(Names.FROM),
                new StoredDictionaryEntries(name, stored.apply(name), memory),
                this::hasRoom,
                account));
  }

  /** The dictionaries that can have grown. */
  public Map<String, SharedDictionary> written() {
    return byPath.entrySet().stream()
        .filter(entry -> entry.getValue().isWritten())
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public DatabaseMemory memory() {
    return memory;
  }

  public void retain() {
    holders.incrementAndGet();
  }

  public void release() {
    if (holders.decrementAndGet() == 0) {
      account.close();
      whenFreed.run();
    }
  }
}
