package dev.quiver.graph.traversal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * One thread's trees, sets and arrays for a search. They are kept from query to query, so that a
 * small search in a large graph allocates and clears next to nothing. What a search uses is charged
 * to its budget.
 */
public final class Workspace implements AutoCloseable {
  private static final BlockingQueue<SoftReference<Workspace>> IDLE =
      new ArrayBlockingQueue<>(4 * Runtime.getRuntime().availableProcessors());
  private static final MemoryBudget UNUSED = new MemoryBudget(0);

  private final Pool<PathTree> trees = new Pool<>();
  private final Pool<VertexSet> sets = new Pool<>();
  private final Pool<int[]> ints = new Pool<>();
  private final Pool<long[]> longs = new Pool<>();
  private final Pool<PathHeap> heaps = new Pool<>();
  private MemoryBudget memory = UNUSED;
  private int vertexCount;
  private long charged;

  /** Things of one kind, lent in turn. */
  private static final class Pool<T> {
    private final List<T> items = new ArrayList<>();
    private int lent;

    T lend(Predicate<T> fits, Supplier<T> maker) {
      if (lent == items.size()) {
        items.add(maker.get());
      } else if (!fits.test(items.get(lent))) {
        items.set(lent, maker.get());
      }
      return items.get(lent++);
    }
  }

  private Workspace() {}

  /** A workspace for the ids below {@code vertexCount}. */
  public static Workspace borrow(int vertexCount, MemoryBudget memory) {
    SoftReference<Workspace> idle = IDLE.poll();
    Workspace kept = idle == null ? null : idle.get();
    Workspace workspace = kept == null ? new Workspace() : kept;
    workspace.vertexCount = vertexCount;
    workspace.memory = memory;
    return workspace;
  }

  public PathTree tree() {
    PathTree tree = trees.lend(_ -> true, () -> new PathTree(this));
    tree.reset();
    return tree;
  }

  public VertexSet set() {
    charge(vertexCount / Byte.SIZE);
    VertexSet set = sets.lend(_ -> true, () -> new VertexSet(this));
    set.reset(vertexCount);
    return set;
  }

  public PathHeap heap() {
    PathHeap heap = heaps.lend(_ -> true, PathHeap::new);
    heap.clear();
    return heap;
  }

  /** An entry for each vertex, holding anything; a set tells which have been written. */
  public int[] ints() {
    charge((long) vertexCount * Integer.BYTES);
    return ints.lend(array -> array.length >= vertexCount, () -> new int[vertexCount]);
  }

  /** As {@link #ints}. */
  long[] longs() {
    charge((long) vertexCount * Long.BYTES);
    return longs.lend(array -> array.length >= vertexCount, () -> new long[vertexCount]);
  }

  /** Counts bytes against the budget until this workspace is closed. */
  public void charge(long bytes) {
    memory.reserve(bytes, "a graph search");
    charged += bytes;
  }

  /** Pays for a larger capacity, and gives it. */
  int grow(int capacity, long needed, int elementBytes) {
    if (needed > Integer.MAX_VALUE - 64) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "a graph search holds more than 2 billion paths");
    }
    int grown = Math.clamp(Math.max(needed, capacity * 3L / 2), 64, Integer.MAX_VALUE - 64);
    charge((long) (grown - capacity) * elementBytes);
    return grown;
  }

  @Override
  public void close() {
    memory.release(charged);
    memory = UNUSED;
    charged = 0;
    trees.lent = 0;
    sets.lent = 0;
    ints.lent = 0;
    longs.lent = 0;
    heaps.lent = 0;
    boolean _ = IDLE.offer(new SoftReference<>(this));
  }
}
