package dev.quiver.graph.adjacency;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Keeps the adjacency of the sets of edge collections that begin with one collection. */
final class AdjacencyCache {
  private static final int MOST_SETS = 8;

  /** So few changes are never worth a new build. */
  private static final long LEAST_ALLOWANCE = 4096;

  /** Following a changed row costs about as much as building this many edges. */
  private static final int EDGES_PER_CHANGE = 8;

  private final SequencedMap<List<Long>, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Entry {
    final ReentrantLock lock = new ReentrantLock();
    volatile @Nullable DeltaOverlay latest;
    final DatabaseMemory memory;
    final Lease lease;
    long spent;

    /** What the latest topology takes without an overlay. */
    long builtBytes;

    Entry(DatabaseMemory memory) {
      this.memory = memory;
      lease = memory.lease(() -> replace(null));
    }

    synchronized void replace(@Nullable DeltaOverlay next) {
      DeltaOverlay former = latest;
      latest = next;
      if (former != null
          && (next == null || next.topology().memory() != former.topology().memory())) {
        former.topology().memory().drop();
      }
    }

    void forget() {
      replace(null);
      lease.releaseAll();
    }

    DeltaOverlay keep(DeltaOverlay overlay) {
      lease.releaseAll();
      try {
        lease.add(builtBytes + overlay.patchBytes(), Topology.PURPOSE);
      } catch (AqlException e) {
        replace(null);
        overlay.topology().memory().drop();
        throw e;
      }
      replace(overlay);
      return overlay;
    }
  }

  /** The graph of the collections, which are in the order of their names. */
  static DeltaOverlay overlay(
      Snapshot snapshot, List<CollectionSnapshot> collections, GraphWorker work) {
    if (collections.isEmpty()) {
      return update(new Entry(DatabaseMemory.unlimited()), snapshot, collections, work);
    }
    Entry entry =
        collections
            .getFirst()
            .attachment(AdjacencyCache.class, AdjacencyCache::new)
            .entry(
                collections.stream().map(CollectionSnapshot::id).toList(),
                collections.getFirst().memory());
    entry.lease.touch();
    DeltaOverlay latest = entry.latest;
    if (latest != null && latest.isCurrent(snapshot) && read(latest.topology(), work)) {
      return latest;
    }
    lock(entry.lock, work);
    try (DatabaseMemory.Use _ = entry.memory.use()) {
      entry.lease.touch();
      return update(entry, snapshot, collections, work);
    } finally {
      entry.lock.unlock();
    }
  }

  private synchronized Entry entry(List<Long> ids, DatabaseMemory memory) {
    Entry entry = entries.computeIfAbsent(ids, _ -> new Entry(memory));
    if (entries.size() > MOST_SETS) {
      entries.pollFirstEntry().getValue().forget();
    }
    return entry;
  }

  /**
   * Builds anew only once the overlays since the last build have together cost as much as a build.
   */
  private static DeltaOverlay update(
      Entry entry, Snapshot snapshot, List<CollectionSnapshot> collections, GraphWorker work) {
    DeltaOverlay latest = entry.latest;
    Topology known = latest != null ? latest.topology() : TopologyFile.read(collections);
    if (known != null && read(known, work)) {
      if (latest != null && latest.isCurrent(snapshot)) {
        return latest;
      }
      long allowance = Math.max(LEAST_ALLOWANCE, known.edgeCount() / EDGES_PER_CHANGE);
      DeltaOverlay overlay = DeltaOverlay.of(known, snapshot, allowance - entry.spent, work);
      if (overlay != null) {
        entry.spent += overlay.cost();
        entry.builtBytes = latest != null ? entry.builtBytes : known.danglingBytes();
        return entry.keep(overlay);
      }
    }
    entry.forget();
    Topology built;
    try (MemoryBudget memory = entry.memory.forBuilding()) {
      built = TopologyUnion.of(snapshot, collections, work, memory);
      if (built == null) {
        built = TopologyBuilder.build(snapshot, collections, work, memory);
        TopologyFile.write(built, collections);
      }
    }
    boolean _ = read(built, work);
    entry.spent = 0;
    entry.builtBytes = built.listBytes() + built.danglingBytes();
    return entry.keep(requireNonNull(DeltaOverlay.of(built, snapshot, 0, work)));
  }

  /** Keeps the lists until the work ends; false if they have just been dropped. */
  private static boolean read(Topology topology, GraphWorker work) {
    Runnable end = topology.memory().tryRead();
    if (end != null) {
      work.atEnd(end);
    }
    return end != null;
  }

  /** Waits for another query's build, but not past this one's cancellation. */
  private static void lock(ReentrantLock lock, GraphWorker work) {
    try {
      while (!lock.tryLock(20, TimeUnit.MILLISECONDS)) {
        work.checkCancelled();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AqlException(ErrorCode.QUERY_KILLED, "the query was interrupted", null, e);
    }
  }
}
