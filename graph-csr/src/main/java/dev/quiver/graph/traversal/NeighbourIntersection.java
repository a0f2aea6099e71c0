package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;

/**
 * Takes the last two steps toward a known target. The last is a binary search in the target's list,
 * and the one before it an intersection of two sorted lists.
 */
final class NeighbourIntersection {
  /** A binary search costs about as much as testing this many entries against a bitmap. */
  private static final int SEEK_COST = 24;

  private final TraversalTarget aim;
  private final PathTree tree;
  private final int lastDepth;
  private final boolean mayStopShort;
  private final int vertexCount;
  private final VertexSet near;
  private int nearTarget = -1;
  private long passedUp;
  private int soughtTarget = -1;
  private int seeks;

  NeighbourIntersection(TraversalTarget aim, TraversalSearch search, PathTree tree) {
    this.aim = aim;
    this.tree = tree;
    lastDepth = search.walk().maxDepth() + (aim.beyond() ? 1 : 0);
    mayStopShort = !aim.beyond() && search.walk().minDepth() < lastDepth;
    vertexCount = search.adjacencySet().vertexCount();
    near = search.workspace().set();
  }

  /**
   * Adds at least the children that can lead to the target, or gives false and leaves it to the
   * caller.
   */
  boolean addChildren(int parent, Csr[] adjacencySet) {
    int target = aim.targets()[tree.origins[parent]];
    int remaining = lastDepth - tree.depths[parent];
    if (target < 0 || remaining > 2) {
      return false;
    }
    int vertex = tree.vertices[parent];
    if (remaining == 1) {
      if (isFar(vertex, target)) {
        return true;
      }
      for (Csr csr : aim.into()) {
        long run = csr.run(target, vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          tree.addChild(parent, target, csr.edge(position), 0);
        }
      }
      return true;
    }
    if (target != nearTarget) {
      // Marking the target's neighbours costs its degree. For a hub, that waits until the edges
      // walked without the marks have cost about as much.
      passedUp += Csr.degree(adjacencySet, vertex);
      if (passedUp * SEEK_COST < Csr.degree(aim.into(), target)) {
        return false;
      }
      markNear(target);
    }
    for (Csr csr : adjacencySet) {
      intersect(parent, csr, csr.run(vertex));
    }
    return true;
  }

  /**
   * Whether the vertex surely has no edge to the target. One that is sought often enough in a row
   * gets its neighbours marked.
   */
  private boolean isFar(int vertex, int target) {
    if (target != nearTarget) {
      seeks = target == soughtTarget ? seeks + 1 : 0;
      soughtTarget = target;
      if (seeks < SEEK_COST || (long) seeks * SEEK_COST < Csr.degree(aim.into(), target)) {
        return false;
      }
      markNear(target);
    }
    return vertex < vertexCount && !near.contains(vertex);
  }

  private void markNear(int target) {
    nearTarget = target;
    passedUp = 0;
    seeks = 0;
    near.clear();
    for (Csr csr : aim.into()) {
      near.addNeighbours(csr, csr.run(target));
    }
    if (mayStopShort && target < vertexCount) {
      near.add(target);
    }
    if (aim.into().length > 1 || mayStopShort) {
      Arrays.sort(near.members, 0, near.size);
    }
  }

  private void intersect(int parent, Csr csr, long run) {
    int position = Csr.start(run);
    int end = Csr.end(run);
    if (near.size < (end - position) / SEEK_COST) {
      for (int index = 0; index < near.size; index++) {
        int vertex = near.members[index];
        for (position = csr.seek(position, end, vertex);
            position < end && csr.neighbour(position) == vertex;
            position++) {
          tree.addChild(parent, vertex, csr.edge(position), 0);
        }
      }
      return;
    }
    long[] bits = near.bits;
    for (; position < end; position++) {
      int vertex = csr.neighbour(position);
      if (Bits.get(bits, vertex)) {
        tree.addChild(parent, vertex, csr.edge(position), 0);
      }
    }
  }
}
