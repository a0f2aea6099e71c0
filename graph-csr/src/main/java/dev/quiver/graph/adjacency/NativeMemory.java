package dev.quiver.graph.adjacency;

import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Memory off the heap that is freed once it is unreachable. An automatic arena would do that too,
 * but counts against a limit that follows the heap's size, which a large graph far exceeds.
 */
final class NativeMemory {
  private static final long LEAST_SLACK = 1L << 26;
  private static final long MOST_SLACK = 1L << 30;
  private static final AtomicLong HELD = new AtomicLong();

  /** The least that has been held since the last collection. */
  private static long lowWater;

  private NativeMemory() {}

  static MemorySegment ints(long count, DatabaseMemory memory) {
    return bytes(count * Integer.BYTES, memory);
  }

  @SuppressWarnings("MustBeClosedChecker") // The segment's cleanup action closes the arena.
  static MemorySegment bytes(long size, DatabaseMemory memory) {
    collectIfDue(HELD.addAndGet(size), Math.clamp(memory.limit() / 2, LEAST_SLACK, MOST_SLACK));
    Arena arena = Arena.ofShared();
    return arena
        .allocate(size, Long.BYTES)
        .reinterpret(
            Arena.ofAuto(),
            _ -> {
              arena.close();
              HELD.addAndGet(-size);
            });
  }

  /** The collector does not see this memory, so outdated adjacency could pile up unnoticed. */
  private static synchronized void collectIfDue(long held, long slack) {
    if (held > lowWater + slack) {
      lowWater = held;
      System.gc();
    } else {
      lowWater = Math.min(lowWater, held);
    }
  }
}
