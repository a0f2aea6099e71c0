package dev.quiver.graph.adjacency;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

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

  /** No longer to be found, but perhaps in use by a reader that found them earlier. */
  private final List<Allocation> retired = new ArrayList<>();

  private int readers;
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

  /** Counts a reader, unless the topology has been dropped. */
  synchronized boolean tryRead() {
    readers += dropped ? 0 : 1;
    return !dropped;
  }

  synchronized void endRead() {
    readers--;
    freeRetired();
  }

  /** Frees one segment once the present readers have ended. */
  synchronized void retire(MemorySegment segment) {
    if (live.remove(segment.address()) instanceof Allocation allocation) {
      retired.add(allocation);
    }
    freeRetired();
  }

  synchronized void drop() {
    dropped = true;
    freeRetired();
  }

  /** How many allocations it has not freed. */
  synchronized int allocations() {
    return live.size() + retired.size();
  }

  private void freeRetired() {
    if (readers > 0) {
      return;
    }
    if (dropped) {
      retired.addAll(live.values());
      live.clear();
    }
    retired.forEach(Allocation::free);
    retired.clear();
  }
}
