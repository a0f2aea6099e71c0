package dev.quiver.graph.paths;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.traversal.PathHeap;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets the searches of one query share their work where many have the same source, or the same
 * target. Once those have read as many edges as the graph has, one search from that vertex finds
 * the way to all others. Safe for many threads.
 */
public final class ShortestPathTrees {
  private static final int REMEMBERED_ENDS = 64;
  private static final int BYTES_PER_VERTEX = 2 * Integer.BYTES;

  /** A vertex, as the source of paths or as their target. */
  private record End(int vertex, boolean source) {}

  /** For each vertex, the next one toward the root, or -1, and the edge to it. */
  private record Tree(int[] parents, int[] edges) {}

  private final AdjacencySet adjacencySet;
  private final @Nullable EdgeWeights weights;
  private final MemoryBudget memory;
  private final int mostTrees;
  private final SequencedMap<End, Long> efforts = new LinkedHashMap<>();
  private final SequencedMap<End, Tree> trees = new LinkedHashMap<>();

  public ShortestPathTrees(
      AdjacencySet adjacencySet, @Nullable EdgeWeights weights, MemoryBudget memory, int threads) {
    this.adjacencySet = adjacencySet;
    this.weights = weights;
    this.memory = memory;
    mostTrees = threads + 1;
  }

  /** A shortest path between two different vertices, from a tree or else by the finder. */
  @Nullable FoundPath find(int source, int target, ShortestPathFinder finder, GraphWorker work) {
    List<End> ends = List.of(new End(source, true), new End(target, false));
    for (End end : ends) {
      if (tree(end) instanceof Tree tree) {
        return path(tree, end, end.source() ? target : source);
      }
    }
    FoundPath path = finder.find(source, target, null);
    for (End end : ends) {
      if (hasPaid(end, finder.effort())) {
        try (Workspace workspace = Workspace.borrow(adjacencySet.vertexCount(), memory)) {
          keep(end, grow(end, workspace, work));
        } catch (AqlException e) {
          // A negative weight fails only the search that needs its edge, and a tree need not fit in
          // memory.
          work.checkCancelled();
          memory.release(treeBytes());
        }
        break;
      }
    }
    return path;
  }

  private long treeBytes() {
    return (long) BYTES_PER_VERTEX * adjacencySet.vertexCount();
  }

  private synchronized @Nullable Tree tree(End end) {
    return trees.get(end);
  }

  /**
   * Counts a search's work. Gives true, with the memory reserved, once earlier ones have paid for a
   * tree.
   */
  private synchronized boolean hasPaid(End end, long effort) {
    long earlier = Objects.requireNonNullElse(efforts.remove(end), 0L);
    boolean paid = earlier > adjacencySet.size() && memory.tryReserve(treeBytes());
    efforts.putLast(end, paid ? Long.MIN_VALUE : earlier + effort);
    if (efforts.size() > REMEMBERED_ENDS) {
      efforts.pollFirstEntry();
    }
    return paid;
  }

  private synchronized void keep(End end, Tree tree) {
    trees.putLast(end, tree);
    if (trees.size() > mostTrees) {
      efforts.remove(trees.pollFirstEntry().getKey());
      memory.release(treeBytes());
    }
  }

  /** Dijkstra's algorithm. Without weights, the nodes are in order as they come. */
  private Tree grow(End root, Workspace workspace, GraphWorker work) {
    Tree tree = new Tree(new int[adjacencySet.vertexCount()], new int[adjacencySet.vertexCount()]);
    Arrays.fill(tree.parents, -1);
    PathTree nodes = workspace.tree();
    PathHeap heap = workspace.heap();
    int[] best = workspace.ints();
    tree.parents[root.vertex] = root.vertex;
    best[root.vertex] = nodes.addRoot(root.vertex, 0);
    heap.add(0, 0);
    for (int step = 0, count = 1; weights == null ? step < count : !heap.isEmpty(); step++) {
      if ((step & 255) == 0) {
        work.checkCancelled();
      }
      int node = weights == null ? step : heap.poll();
      int vertex = nodes.vertices()[node];
      for (Csr csr : root.source ? adjacencySet.forward() : adjacencySet.backward()) {
        long run = best[vertex] == node ? csr.run(vertex) : 0;
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int next = csr.neighbour(position);
          double weight =
              weights == null ? 0 : nodes.weights()[node] + weights.of(csr.edge(position));
          if (tree.parents[next] < 0 || (weights != null && weight < nodes.weights()[best[next]])) {
            tree.parents[next] = vertex;
            tree.edges[next] = csr.edge(position);
            best[next] = nodes.addChild(node, next, csr.edge(position), weight);
            count++;
            if (weights != null) {
              heap.add(best[next], weight);
            }
          }
        }
      }
    }
    return tree;
  }

  private static @Nullable FoundPath path(Tree tree, End root, int other) {
    if (tree.parents[other] < 0) {
      return null;
    }
    int length = 0;
    for (int vertex = other; vertex != root.vertex; vertex = tree.parents[vertex]) {
      length++;
    }
    FoundPath path = new FoundPath(new int[length + 1], new int[length]);
    for (int step = 0, vertex = other; step <= length; step++, vertex = tree.parents[vertex]) {
      path.vertices()[root.source ? length - step : step] = vertex;
      if (step < length) {
        path.edges()[root.source ? length - step - 1 : step] = tree.edges[vertex];
      }
    }
    return path;
  }
}
