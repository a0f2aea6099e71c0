package dev.quiver.graph.traversal;

import static java.util.Objects.requireNonNull;

import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.EdgeWeights;
import org.jspecify.annotations.Nullable;

/**
 * A traversal by ascending weight, and then depth. With globally unique vertices it is Dijkstra's
 * algorithm.
 */
final class WeightedTraversal {
  private final TraversalSearch search;
  private final TraversalOptions walk;
  private final EdgeWeights weights;
  private final PathTree tree;
  private final FrontierExpander expander;
  private final PathBatcher buffer;
  private final WeightedPathQueue queue;
  private final @Nullable VertexSet reached;

  /** The least weight so far of each reached vertex, as the bits of a double. */
  private final long[] least;

  /** For each reached vertex, the least depth among its paths of that weight. */
  private final int[] leastDepths;

  /** The vertices whose weight is final. */
  private final VertexSet settled;

  private final int[] ties = new int[64];
  private final int[] promising = new int[256];

  /** Keeps the compiler from dropping loads that only fill the cache. */
  @SuppressWarnings("UnusedVariable")
  private double fetched;

  WeightedTraversal(TraversalSearch search) {
    this.search = search;
    walk = search.walk();
    weights = requireNonNull(search.weights());
    tree = search.workspace().tree();
    expander = new FrontierExpander(search, tree);
    buffer = new PathBatcher(tree, search.callbacks(), search.batchSize(), search.work());
    queue = new WeightedPathQueue(search.workspace().heap(), tree);
    settled = search.workspace().set();
    reached = walk.isGlobal() ? search.workspace().set() : null;
    least = walk.isGlobal() ? search.workspace().longs() : new long[0];
    leastDepths = walk.isGlobal() ? search.workspace().ints() : new int[0];
  }

  boolean run(int[] starts, int count) {
    for (int origin = 0; origin < count; origin++) {
      if (buffer.isEmpty()) {
        tree.clear();
      }
      int root = tree.size;
      expander.addRoots(starts, origin, origin + 1);
      if (root < tree.size && !explore(root)) {
        return false;
      }
    }
    return buffer.flush();
  }

  private boolean explore(int root) {
    if (reached != null) {
      reached.clear();
      settled.clear();
      if (tree.vertices[root] < search.adjacencySet().vertexCount()) {
        reached.add(tree.vertices[root]);
        least[tree.vertices[root]] = 0;
        leastDepths[tree.vertices[root]] = 0;
      }
    }
    queue.clear();
    queue.add(root, 0);
    while (!queue.isEmpty()) {
      int count = pollTies();
      for (int index = 0; index < count; index++) {
        int node = ties[index];
        if (tree.depths[node] >= walk.minDepth() && !buffer.add(node)) {
          return false;
        }
        if (tree.depths[node] < walk.maxDepth() && !buffer.spend(relax(node))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Takes some nodes of the least weight and depth, less those whose vertex is settled, and gives
   * their number. Their runs are fetched in a loop of their own, where the cache misses overlap.
   */
  private int pollTies() {
    int count = 0;
    int node;
    do {
      node = queue.poll();
      ties[count] = node;
      count +=
          reached == null
                  || tree.vertices[node] >= search.adjacencySet().vertexCount()
                  || settled.add(tree.vertices[node])
              ? 1
              : 0;
    } while (count < ties.length && queue.hasTie(tree.depths[node]));
    for (Csr csr : search.adjacencySet().forward()) {
      for (int index = 0; index < count; index++) {
        long run = csr.run(tree.vertices[ties[index]]);
        fetched +=
            Csr.start(run) < Csr.end(run)
                ? csr.neighbour(Csr.start(run)) + weights.fetch(csr.edge(Csr.start(run)))
                : 0;
      }
    }
    return count;
  }

  /** Queues the node's children, and gives the effort. */
  private int relax(int parent) {
    int first = tree.size;
    TraversalCallbacks.Hop hop = search.callbacks().hop(PathBatch.range(tree, parent, parent + 1));
    if (reached != null && hop.filter() == null && !tree.isPruned(parent)) {
      int effort = 1;
      for (Csr csr : hop.adjacencySet()) {
        effort += relaxRun(parent, csr, reached);
      }
      expander.prune(first);
      return effort;
    }
    int _ = expander.expand(parent, parent + 1, 1, hop, false, null);
    int end = tree.size;
    int kept = first;
    double before = tree.weights[parent];
    for (int child = first; child < end; child++) {
      double weight = before + weights.of(tree.edges[child]);
      if (reached == null
          || improves(reached, tree.vertices[child], weight, tree.depths[parent] + 1)) {
        tree.move(child, kept);
        tree.weights[kept] = weight;
        queue.add(kept++, weight);
      }
    }
    tree.size = kept;
    expander.prune(first);
    return 1 + end - first;
  }

  /** Makes nodes only for the steps that improve on a vertex, which most do not. */
  private int relaxRun(int parent, Csr csr, VertexSet reached) {
    long run = csr.run(tree.vertices[parent]);
    double before = tree.weights[parent];
    for (int first = Csr.start(run); first < Csr.end(run); first += promising.length) {
      int count =
          findPromising(
              csr, first, Math.min(Csr.end(run) - first, promising.length), before, reached.bits);
      for (int index = 0; index < count; index++) {
        int vertex = csr.neighbour(promising[index]);
        int edge = csr.edge(promising[index]);
        double weight = before + weights.of(edge);
        if (improves(reached, vertex, weight, tree.depths[parent] + 1)) {
          queue.add(tree.addChild(parent, vertex, edge, weight), weight);
        }
      }
    }
    return Csr.end(run) - Csr.start(run);
  }

  /** With no branch on the outcome, the cache misses on the least weights overlap. */
  private int findPromising(Csr csr, int first, int size, double before, long[] reached) {
    int count = 0;
    for (int position = first; position < first + size; position++) {
      int vertex = csr.neighbour(position);
      long bits = Double.doubleToRawLongBits(before + weights.of(csr.edge(position)));
      promising[count] = position;
      count +=
          (int) (((bits - least[vertex] - 1) >>> 63) | (~reached[vertex >>> 6] >>> vertex)) & 1;
    }
    return count;
  }

  private boolean improves(VertexSet reached, int vertex, double weight, int depth) {
    long bits = Double.doubleToRawLongBits(weight);
    if (reached.add(vertex)
        || bits < least[vertex]
        || (bits == least[vertex] && depth < leastDepths[vertex])) {
      least[vertex] = bits;
      leastDepths[vertex] = depth;
      return true;
    }
    return false;
  }
}
