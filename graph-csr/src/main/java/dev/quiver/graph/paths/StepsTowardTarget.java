package dev.quiver.graph.paths;

import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;
import org.agrona.collections.Long2ObjectHashMap;

/**
 * The steps from a vertex after which the target is still in reach. Paths crowd through hubs, few
 * of whose edges lead on to the target, so what one reading of a long list gave is kept for the
 * next path.
 */
final class StepsTowardTarget {
  /** A list of up to this many edges is read faster than it is looked up. */
  private static final int SHORT_LIST = 8;

  /** What kept steps take besides their entries, with their slot in the map. */
  private static final int OVERHEAD_BYTES = 80;

  private static final long LEAST_ROOM = 1 << 16;
  private static final int ROOM_PER_VERTEX = 32;

  private final AdjacencySet adjacencySet;
  private final BfsDistances toTarget;
  private final Workspace workspace;
  private final long room;
  private Long2ObjectHashMap<Steps> kept = new Long2ObjectHashMap<>();
  private long keptBytes;
  private long chargedBytes;
  private long[] entries = new long[16];
  private long effort;

  /**
   * Steps in the order of the CSRs.
   *
   * @param nearestMiss no step that was left out for being too far is nearer to the target
   */
  record Steps(long[] entries, int nearestMiss) {
    int count() {
      return entries.length;
    }

    int vertex(int index) {
      return (int) (entries[index] >>> Integer.SIZE);
    }

    int edge(int index) {
      return (int) entries[index];
    }
  }

  StepsTowardTarget(AdjacencySet adjacencySet, BfsDistances toTarget, Workspace workspace) {
    this.adjacencySet = adjacencySet;
    this.toTarget = toTarget;
    this.workspace = workspace;
    room = Math.max(LEAST_ROOM, (long) ROOM_PER_VERTEX * adjacencySet.vertexCount());
  }

  /** Drops what is kept, as other distances demand. */
  void forget() {
    if (keptBytes > 0) {
      kept = new Long2ObjectHashMap<>();
      keptBytes = 0;
    }
  }

  /** The number of edges that have been read since the last call. */
  long takeEffort() {
    long taken = effort;
    effort = 0;
    return taken;
  }

  /** The steps to vertices other than the target that are at most so many steps from it. */
  Steps from(int vertex, int remaining) {
    if (Csr.degree(adjacencySet.forward(), vertex) <= SHORT_LIST) {
      return within(vertex, remaining);
    }
    int reach = Math.min(remaining, toTarget.radius());
    long key = (long) reach << Integer.SIZE | vertex;
    Steps steps = kept.get(key);
    if (steps == null) {
      steps = within(vertex, reach);
      keep(key, steps);
    }
    return steps;
  }

  private void keep(long key, Steps steps) {
    if (keptBytes > room) {
      forget();
    }
    kept.put(key, steps);
    keptBytes += OVERHEAD_BYTES + (long) Long.BYTES * steps.count();
    if (keptBytes > chargedBytes) {
      workspace.charge(keptBytes - chargedBytes);
      chargedBytes = keptBytes;
    }
  }

  private Steps within(int vertex, int reach) {
    int count = 0;
    int nearestMiss = Integer.MAX_VALUE;
    for (Csr csr : adjacencySet.forward()) {
      long run = csr.run(vertex);
      effort += Csr.end(run) - Csr.start(run);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int next = csr.neighbour(position);
        int distance = toTarget.of(next);
        if (distance > reach) {
          nearestMiss = Math.min(nearestMiss, distance);
        } else if (distance > 0) {
          add(count++, next, csr.edge(position));
        }
      }
    }
    return new Steps(Arrays.copyOf(entries, count), nearestMiss);
  }

  private void add(int index, int vertex, int edge) {
    if (index == entries.length) {
      entries = Arrays.copyOf(entries, 2 * index);
    }
    entries[index] = (long) vertex << Integer.SIZE | edge;
  }
}
