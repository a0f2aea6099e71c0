package dev.quiver.graph.paths;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import org.jspecify.annotations.Nullable;

/** Breadth-first from both ends, a level at a time on the side whose frontier has fewer edges. */
final class BidirectionalBfs implements ShortestPathFinder {
  private final Side forward;
  private final Side backward;
  private final GraphWorker work;
  private long effort;

  /** Node {@code i} of the tree is member {@code i} of the set. */
  private static final class Side {
    final Csr[] adjacencySet;
    final PathTree tree;
    final VertexSet seen;
    int frontier;
    long frontierEdges;

    Side(Csr[] adjacencySet, Workspace workspace) {
      this.adjacencySet = adjacencySet;
      tree = workspace.tree();
      seen = workspace.set();
    }

    void start(int vertex) {
      tree.clear();
      seen.clear();
      tree.addRoot(vertex, 0);
      seen.add(vertex);
      advance(0);
    }

    void advance(int first) {
      frontier = first;
      frontierEdges = 0;
      for (int node = first; node < seen.size(); node++) {
        frontierEdges += Csr.degree(adjacencySet, seen.get(node));
      }
    }

    int nodeOf(int vertex) {
      int node = seen.size() - 1;
      while (seen.get(node) != vertex) {
        node--;
      }
      return node;
    }
  }

  BidirectionalBfs(AdjacencySet adjacencySet, Workspace workspace, GraphWorker work) {
    forward = new Side(adjacencySet.forward(), workspace);
    backward = new Side(adjacencySet.backward(), workspace);
    this.work = work;
  }

  @Override
  public @Nullable FoundPath find(int source, int target, @Nullable PathExclusions exclusions) {
    return find(source, target, exclusions, Integer.MAX_VALUE);
  }

  /** Null also if the path would have more than {@code most} steps. */
  @Nullable FoundPath find(int source, int target, @Nullable PathExclusions exclusions, int most) {
    effort = 0;
    forward.start(source);
    backward.start(target);
    for (int steps = 0;
        steps < most && forward.frontierEdges > 0 && backward.frontierEdges > 0;
        steps++) {
      effort += Math.min(forward.frontierEdges, backward.frontierEdges);
      int meeting =
          forward.frontierEdges <= backward.frontierEdges
              ? grow(forward, backward, exclusions)
              : grow(backward, forward, exclusions);
      if (meeting >= 0) {
        return FoundPath.join(
            forward.tree, forward.nodeOf(meeting), backward.tree, backward.nodeOf(meeting));
      }
    }
    return null;
  }

  /** Adds a level, or stops at the first vertex that the other side has seen, and gives it. */
  private int grow(Side side, Side other, @Nullable PathExclusions exclusions) {
    int end = side.seen.size();
    for (int node = side.frontier; node < end; node++) {
      if ((node & 255) == 0) {
        work.checkCancelled();
      }
      int vertex = side.seen.get(node);
      for (Csr csr : side.adjacencySet) {
        long run = csr.run(vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int next = csr.neighbour(position);
          if ((exclusions == null || !exclusions.forbid(vertex, next, csr.edge(position)))
              && side.seen.add(next)) {
            side.tree.addChild(node, next, csr.edge(position), 0);
            if (other.seen.contains(next)) {
              return next;
            }
          }
        }
      }
    }
    side.advance(end);
    return -1;
  }

  @Override
  public long effort() {
    return effort;
  }
}
