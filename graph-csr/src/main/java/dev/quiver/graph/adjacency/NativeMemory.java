package dev.quiver.graph.adjacency;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The memory off the heap of one {@link Topology}. It is freed as soon as the cache has dropped the
 * topology and its last reader has ended. If a reader never says so, it is freed once it is
 * unreachable.
 *
 * <p>An automatic arena would count against a limit that follows the heap's size, which a large
 * graph far exceeds.
 */
final class NativeMemory {
  private final Map<Long, Allocation> live = new HashMap<>();

  /**
   * By the number of readers that had begun when each was retired: only those can have found it.
   */
  private final Map<Allocation, Long> retired = new HashMap<>();

  /** The readers that have not ended, numbered from 0 as they begin. */
  private final TreeSet<Long> readers = new TreeSet<>();

  private long begun;
  private boolean dropped;

  private record Allocation(Arena arena, AtomicBoolean freed) {
    void free() {
      if (freed.compareAndSet(false, true)) {
        arena.close();
      }
    }
  }

  MemorySegment ints(long count) {
    return bytes(count * Integer.BYTES);
  }

  @SuppressWarnings("MustBeClosedChecker") // The allocation closes the arena.
  MemorySegment bytes(long size) {
    Allocation allocation = new Allocation(Arena.ofShared(), new AtomicBoolean());
    MemorySegment segment =
        allocation
            .arena()
            .allocate(size, Long.BYTES)
            .reinterpret(Arena.ofAuto(), _ -> allocation.free());
    synchronized (this) {
      live.put(segment.address(), allocation);
    }
    return segment;
  }

  /** Begins a read, and gives what ends it; null if the topology has been dropped. */
  synchronized @Nullable Runnable tryRead() {
    if (dropped) {
      return null;
    }
    long reader = begun++;
    readers.add(reader);
    return () -> end(reader);
  }

  private synchronized void end(long reader) {
    readers.remove(reader);
    freeUnread();
  }

  /** Frees one segment once the present readers have ended. */
  synchronized void retire(MemorySegment segment) {
    if (live.remove(segment.address()) instanceof Allocation allocation) {
      retired.put(allocation, begun);
    }
    freeUnread();
  }

  /** Frees everything once the present readers have ended, and admits no more. */
  synchronized void drop() {
    dropped = true;
    freeUnread();
  }

  /** Gives what the builder makes, or frees what it has allocated if it fails. */
  <T> T fill(Supplier<T> builder) {
    try {
      return builder.get();
    } catch (RuntimeException | Error e) {
      drop();
      throw e;
    }
  }

  /** How many allocations it has not freed. */
  synchronized int allocations() {
    return live.size() + retired.size();
  }

  private void freeUnread() {
    if (dropped) {
      live.values().forEach(allocation -> retired.put(allocation, begun));
      live.clear();
    }
    long oldest = readers.isEmpty() ? begun : readers.first();
    for (Allocation allocation : List.copyOf(retired.keySet())) {
      if (retired.getOrDefault(allocation, Long.MAX_VALUE) <= oldest) {
        retired.remove(allocation);
        allocation.free();
      }
    }
  }
}
