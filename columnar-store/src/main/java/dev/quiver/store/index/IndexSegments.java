package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Column;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One kind of index data for all of a collection's rows, made on first need. A sealed row group is
 * one segment, which is stored. The write buffer is cut by the bits of its size, so that a new row
 * adds or merges small segments and each row is indexed only a logarithmic number of times.
 *
 * @param name tells all that the data depends on, and changes when its layout does
 */
public record IndexSegments(String name, Builder builder) {
  /** Outdated segments may serve older snapshots, so about as many are kept as are in use. */
  private static final int SPARE_SEGMENTS = 8;

  /** Makes the data of one segment. */
  public interface Builder {
    /**
     * Indexes a run of rows.
     *
     * @param sealed whether the data will last, so that more work on it pays
     */
    MemorySegment build(
        Column documents, int firstRow, int size, boolean sealed, BuildBudget budget);
  }

  private record Key(long group, int offset, int size) {}

  private static final class Slot {
    volatile @Nullable MemorySegment data;

    /** A mapped file takes none. */
    static long heapBytes(@Nullable MemorySegment data) {
      return data == null || data.isNative() ? 0 : data.byteSize();
    }
  }

  private record Resolved(List<RowGroup> groups, List<IndexSegment> segments) {}

  private static final class Cache {
    final Map<Key, Slot> sealed = new ConcurrentHashMap<>();
    final Map<Key, Slot> writeBuffer = new ConcurrentHashMap<>();
    volatile Resolved last = new Resolved(List.of(), List.of());
    final Lease lease;

    Cache(CollectionSnapshot collection, String name) {
      Map<String, Cache> all = caches(collection);
      lease = collection.memory().lease(() -> all.remove(name, this));
    }
  }

  private static final class Caches {
    final Map<String, Cache> byName = new ConcurrentHashMap<>();
  }

  private record Wanted(RowGroup group, Key key, Slot slot, Lease lease) {
    int firstRow() {
      return group.firstRow() + key.offset();
    }
  }

  /** The segments in the order of their rows. */
  public List<IndexSegment> of(CollectionSnapshot collection, Runnable checkCancelled) {
    Cache cache = caches(collection).computeIfAbsent(name, _ -> new Cache(collection, name));
    cache.lease.touch();
    Resolved last = cache.last;
    if (last.groups() == collection.rowGroups()) {
      return last.segments();
    }
    try (DatabaseMemory.Use _ = collection.memory().use()) {
      cache.lease.touch();
      return resolve(collection, cache, checkCancelled);
    }
  }

  private List<IndexSegment> resolve(
      CollectionSnapshot collection, Cache cache, Runnable checkCancelled) {
    List<Wanted> wanted = new ArrayList<>();
    for (RowGroup group : collection.rowGroups()) {
      for (int offset = 0; offset < group.size(); ) {
        int size = group.sealed() ? group.size() : Integer.highestOneBit(group.size() - offset);
        Key key = new Key(group.identity(), offset, size);
        wanted.add(
            new Wanted(
                group,
                key,
                (group.sealed() ? cache.sealed : cache.writeBuffer)
                    .computeIfAbsent(key, _ -> new Slot()),
                cache.lease));
        offset += size;
      }
    }
    fillTogether(collection, wanted, checkCancelled);
    List<IndexSegment> segments = new ArrayList<>(wanted.size());
    for (Wanted each : wanted) {
      segments.add(
          new IndexSegment(
              each.firstRow(), each.key().size(), fill(collection, each, checkCancelled)));
    }
    // Where memory is short, older snapshots must do without.
    boolean ample = collection.memory().hasSpare(0);
    cache.lease.release(
        forgetOutdated(
                cache.sealed,
                ample ? 2 * collection.rowGroups().size() + SPARE_SEGMENTS : 0,
                wanted)
            + forgetOutdated(
                cache.writeBuffer, ample ? 2 * Integer.SIZE + SPARE_SEGMENTS : 0, wanted));
    cache.last = new Resolved(collection.rowGroups(), segments);
    return segments;
  }

  private static Map<String, Cache> caches(CollectionSnapshot collection) {
    return collection.attachment(Caches.class, Caches::new).byName;
  }

  /** Gives the bytes that are freed. */
  private static long forgetOutdated(Map<Key, Slot> slots, int limit, List<Wanted> wanted) {
    long freed = 0;
    if (slots.size() > limit) {
      Set<Key> kept = wanted.stream().map(Wanted::key).collect(Collectors.toSet());
      for (Key key : List.copyOf(slots.keySet())) {
        if (!kept.contains(key) && slots.remove(key) instanceof Slot slot) {
          freed += Slot.heapBytes(slot.data);
        }
      }
    }
    return freed;
  }

  /** No thread may still read the snapshot when a failure is thrown, so each catches its own. */
  private void fillTogether(
      CollectionSnapshot collection, List<Wanted> wanted, Runnable checkCancelled) {
    List<Wanted> missing = new ArrayList<>();
    for (Wanted each : wanted) {
      if (each.group().sealed() && each.slot().data == null) {
        missing.add(each);
      }
    }
    if (missing.size() < 2) {
      return;
    }
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    missing.parallelStream()
        .forEach(
            each -> {
              try {
                if (failure.get() == null) {
                  fill(collection, each, checkCancelled);
                }
              } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
              }
            });
    if (failure.get() instanceof AqlException e && e.code() == ErrorCode.RESOURCE_LIMIT) {
      // One at a time, they may still fit.
      return;
    }
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  private MemorySegment fill(
      CollectionSnapshot collection, Wanted wanted, Runnable checkCancelled) {
    Slot slot = wanted.slot();
    MemorySegment data = slot.data;
    if (data != null) {
      return data;
    }
    synchronized (slot) {
      data = slot.data;
      if (data == null) {
        data = load(collection, wanted, checkCancelled);
        wanted.lease().add(Slot.heapBytes(data), BuildBudget.PURPOSE);
        slot.data = data;
      }
      return data;
    }
  }

  private MemorySegment load(
      CollectionSnapshot collection, Wanted wanted, Runnable checkCancelled) {
    checkCancelled.run();
    RowGroup group = wanted.group();
    if (group.sealed() && collection.readDerived(name, group) instanceof MemorySegment stored) {
      return stored;
    }
    try (MemoryBudget memory = collection.memory().forBuilding()) {
      MemorySegment built =
          builder.build(
              collection.documents(),
              wanted.firstRow(),
              wanted.key().size(),
              group.sealed(),
              new BuildBudget(checkCancelled, memory));
      if (!group.sealed()) {
        return built;
      }
      collection.writeDerived(name, group, List.of(built));
      return Objects.requireNonNullElse(collection.readDerived(name, group), built);
    }
  }

  /** Forgets and deletes the data. */
  public void discard(CollectionSnapshot collection) {
    if (caches(collection).remove(name) instanceof Cache cache) {
      cache.lease.releaseAll();
    }
    collection.rowGroups().forEach(group -> collection.deleteDerived(name, group));
  }
}
