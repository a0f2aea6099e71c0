package dev.quiver.graph.adjacency;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Column;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The numeric attributes of one {@link EdgeTable} that are laid out in the order of its edges.
 * Weights are laid out at once; other attributes when scattered reads have cost as much as that
 * will.
 */
final class EdgeNumberCache {
  private static final int MOST_ATTRIBUTES = 8;
  private static final String PURPOSE = "reading the weights of edges";

  private final Map<List<String>, EdgeNumbers> laidOut = new ConcurrentHashMap<>();
  private final Map<List<String>, AtomicLong> reads = new ConcurrentHashMap<>();

  private final DatabaseMemory memory;
  private final NativeMemory owner;
  private final Lease lease;

  EdgeNumberCache(DatabaseMemory memory, NativeMemory owner) {
    this.owner = owner;
    this.memory = memory;
    lease = memory.lease(this::clear);
  }

  private void clear() {
    for (List<String> attribute : List.copyOf(laidOut.keySet())) {
      if (laidOut.remove(attribute) instanceof EdgeNumbers numbers) {
        owner.retire(numbers.data());
      }
    }
    reads.clear();
  }

  @Nullable EdgeNumbers find(List<String> attribute) {
    lease.touch();
    return laidOut.get(attribute);
  }

  EdgeNumbers layOut(List<String> attribute, EdgeTable table, Column column, GraphWorker work) {
    EdgeNumbers numbers = find(attribute);
    if (numbers == null) {
      if (laidOut.size() >= MOST_ATTRIBUTES) {
        clear();
        lease.releaseAll();
      }
      List<MemorySegment> made = new ArrayList<>(1);
      try {
        try (MemoryBudget building = memory.forBuilding()) {
          numbers =
              EdgeNumbers.of(
                  table,
                  column,
                  work,
                  bytes -> {
                    building.reserve(bytes, PURPOSE);
                    made.add(owner.bytes(bytes));
                    return made.getLast();
                  });
        }
        lease.add(numbers.data().byteSize(), PURPOSE);
      } catch (RuntimeException e) {
        made.forEach(owner::retire);
        throw e;
      }
      if (laidOut.put(attribute, numbers) instanceof EdgeNumbers twin) {
        lease.release(twin.data().byteSize());
        owner.retire(twin.data());
      }
    }
    return numbers;
  }

  /** The one reader that crosses the threshold does the work, while others read on. */
  void noteReads(List<String> attribute, int count, EdgeTable table, Column column) {
    long before = reads.computeIfAbsent(attribute, _ -> new AtomicLong()).getAndAdd(count);
    long threshold = table.count() / 4;
    if (before <= threshold
        && before + count > threshold
        && memory.hasSpare((long) Double.BYTES * table.count())) {
      layOut(attribute, table, column, GraphWorker.ALONE);
    }
  }
}
