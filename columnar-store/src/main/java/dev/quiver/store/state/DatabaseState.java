package dev.quiver.store.state;

import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.block.RefCounted;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** All collections and catalog entries at one moment. It holds the collections' layouts. */
public final class DatabaseState extends RefCounted {
  private final SortedMap<String, CollectionState> collections;
  private final Map<String, SortedMap<String, Value>> entries;
  private final long catalogVersion;

  /** Takes over the maps. */
  public DatabaseState(
      SortedMap<String, CollectionState> collections,
      Map<String, SortedMap<String, Value>> entries,
      long catalogVersion) {
    this.collections = collections;
    this.entries = entries;
    this.catalogVersion = catalogVersion;
    for (CollectionState collection : collections.values()) {
      collection.layout.holds.retain();
    }
  }

  public static DatabaseState empty() {
    return new DatabaseState(new TreeMap<>(), Map.of(), 0);
  }

  public SortedMap<String, CollectionState> collections() {
    return Collections.unmodifiableSortedMap(collections);
  }

  public Map<String, SortedMap<String, Value>> entries() {
    return entries;
  }

  public long catalogVersion() {
    return catalogVersion;
  }

  public @Nullable CollectionState find(String name) {
    return collections.get(name);
  }

  public CollectionState collection(String name) {
    CollectionState collection = find(name);
    if (collection == null) {
      throw Snapshot.noCollection(name);
    }
    return collection;
  }

  /** A snapshot that takes over one of the caller's holds. */
  public Snapshot intoSnapshot() {
    return new Pin();
  }

  @Override
  protected void free() {
    for (CollectionState collection : collections.values()) {
      collection.layout.holds.release();
    }
  }

  private final class Pin implements Snapshot {
    private final AtomicBoolean closed = new AtomicBoolean();

    @Override
    public @Nullable CollectionSnapshot findCollection(String name) {
      return find(name);
    }

    @Override
    public List<CollectionSnapshot> collections() {
      return List.copyOf(collections.values());
    }

    @Override
    public SortedMap<String, Value> entries(String kind) {
      return entries.getOrDefault(kind, Collections.emptySortedMap());
    }

    @Override
    public long catalogVersion() {
      return catalogVersion;
    }

    @Override
    public Snapshot retain() {
      DatabaseState.this.retain();
      return new Pin();
    }

    @Override
    public void close() {
      if (!closed.getAndSet(true)) {
        release();
      }
    }
  }
}
