package dev.quiver.graph.paths;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.traversal.PathHeap;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's algorithm from both ends, until no path through the two frontiers can beat the best.
 */
final class BidirectionalDijkstra implements ShortestPathFinder {
  private final Side forward;
  private final Side backward;
  private final EdgeWeights weights;
  private final GraphWorker work;
  private double best;

  private static final class Side {
    final Csr[] adjacencySet;
    final PathTree tree;
    final VertexSet seen;
    final int[] nodeOf;
    final PathHeap heap;
    long effort;

    /** This side's end of the best path so far, or -1. */
    int meeting;

    Side(Csr[] adjacencySet, Workspace workspace) {
      this.adjacencySet = adjacencySet;
      tree = workspace.tree();
      seen = workspace.set();
      nodeOf = workspace.ints();
      heap = workspace.heap();
    }

    void start(int vertex) {
      tree.clear();
      seen.clear();
      heap.clear();
      seen.add(vertex);
      nodeOf[vertex] = tree.addRoot(vertex, 0);
      heap.add(nodeOf[vertex], 0);
      effort = 0;
      meeting = -1;
    }

    double distance(int vertex) {
      return tree.weights()[nodeOf[vertex]];
    }
  }

  BidirectionalDijkstra(
      AdjacencySet adjacencySet, EdgeWeights weights, Workspace workspace, GraphWorker work) {
    forward = new Side(adjacencySet.forward(), workspace);
    backward = new Side(adjacencySet.backward(), workspace);
    this.weights = weights;
    this.work = work;
  }

  @Override
  public @Nullable FoundPath find(int source, int target, @Nullable PathExclusions exclusions) {
    forward.start(source);
    backward.start(target);
    for (int step = 0; !forward.heap.isEmpty() && !backward.heap.isEmpty(); step++) {
      if (forward.meeting >= 0
          && forward.heap.leastWeight() + backward.heap.leastWeight() >= best) {
        break;
      }
      if ((step & 255) == 0) {
        work.checkCancelled();
      }
      if (forward.effort <= backward.effort) {
        settle(forward, backward, exclusions);
      } else {
        settle(backward, forward, exclusions);
      }
    }
    return forward.meeting < 0
        ? null
        : FoundPath.join(forward.tree, forward.meeting, backward.tree, backward.meeting);
  }

  private void settle(Side side, Side other, @Nullable PathExclusions exclusions) {
    int node = side.heap.poll();
    int vertex = side.tree.vertices()[node];
    if (side.nodeOf[vertex] != node) {
      return;
    }
    double before = side.tree.weights()[node];
    for (Csr csr : side.adjacencySet) {
      long run = csr.run(vertex);
      side.effort += 1 + Csr.end(run) - Csr.start(run);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int next = csr.neighbour(position);
        int edge = csr.edge(position);
        double weight = before + weights.of(edge);
        // No vertex as far away as the best path is long can be on a better one.
        if ((side.meeting >= 0 && weight >= best)
            || (exclusions != null && exclusions.forbid(vertex, next, edge))) {
          continue;
        }
        if (side.seen.add(next) || weight < side.distance(next)) {
          side.nodeOf[next] = side.tree.addChild(node, next, edge, weight);
          side.heap.add(side.nodeOf[next], weight);
          if (other.seen.contains(next)
              && (side.meeting < 0 || weight + other.distance(next) < best)) {
            best = weight + other.distance(next);
            side.meeting = side.nodeOf[next];
            other.meeting = other.nodeOf[next];
          }
        }
      }
    }
  }

  @Override
  public long effort() {
    return forward.effort + backward.effort;
  }
}
