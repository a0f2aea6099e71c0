package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Grows a tree by a step: copies adjacency runs, then drops what uniqueness and the callbacks
 * forbid.
 */
final class FrontierExpander {
  /** From this length on, copying a run array by array beats one loop. */
  static final int BULK_RUN = 24;

  private static final int PREFETCHED_PARENTS = 64;

  private final TraversalSearch search;
  private final TraversalOptions walk;
  private final PathTree tree;
  private final UniquenessChecker uniqueness;
  private final @Nullable NeighbourIntersection intersection;
  private int[] passing = new int[0];

  @SuppressWarnings("UnusedVariable") // Keeps the loads that warm the cache from being removed.
  private int touched;

  FrontierExpander(TraversalSearch search, PathTree tree) {
    this.search = search;
    this.tree = tree;
    walk = search.walk();
    uniqueness = new UniquenessChecker(tree, search.adjacencySet().twoWay());
    TraversalTarget aim = search.aim();
    intersection = aim == null ? null : new NeighbourIntersection(aim, search, tree);
  }

  /** Adds the starts that the callbacks admit, and has them prune them. */
  void addRoots(int[] starts, int from, int end) {
    int first = tree.size;
    for (int origin = from; origin < end; origin++) {
      if (starts[origin] >= 0) {
        tree.addRoot(starts[origin], origin);
      }
    }
    filter(first, search.callbacks().startFilter());
    prune(first);
  }

  /**
   * Adds the children of parents of one depth, until there are {@code width} or more. Gives the
   * first parent that is left.
   *
   * @param descending whether each parent's children come in reverse
   * @param visited vertices that need not be added
   */
  int expand(
      int from,
      int end,
      int width,
      TraversalCallbacks.Hop hop,
      boolean descending,
      @Nullable VertexSet visited) {
    int first = tree.size;
    int depth = tree.depths[from] + 1;
    boolean checksVertices = walk.uniqueVertices() == TraversalOptions.Uniqueness.PATH;
    boolean checksEdges = checksEdges(depth);
    Csr[] adjacencySet = hop.adjacencySet();
    EdgePrefilter prefilter = hop.prefilter();
    int parent = from;
    for (; parent < end && tree.size - first < width; parent++) {
      if ((parent - from) % PREFETCHED_PARENTS == 0 && intersection == null) {
        for (Csr csr : adjacencySet) {
          touched +=
              csr.prefetch(tree.vertices, parent, Math.min(end, parent + PREFETCHED_PARENTS));
        }
      }
      if (tree.isPruned(parent)) {
        continue;
      }
      int firstChild = tree.size;
      if (intersection == null || !intersection.addChildren(parent, adjacencySet)) {
        for (int number = 0; number < adjacencySet.length; number++) {
          Csr csr = adjacencySet[number];
          long run = csr.run(tree.vertices[parent]);
          int[] positions =
              prefilter == null ? null : prefilter.positions(tree, parent, number, csr, run);
          if (positions != null) {
            copyListed(csr, positions, parent, visited);
          } else if (visited == null) {
            copy(csr, run, parent);
          } else {
            copyUnvisited(csr, run, parent, visited);
          }
        }
      }
      if (tree.size > firstChild) {
        if (checksVertices) {
          uniqueness.dropVertices(parent, firstChild);
        } else if (checksEdges) {
          uniqueness.dropEdges(parent, firstChild);
        }
        if (descending) {
          reverse(firstChild);
        }
      }
    }
    Arrays.fill(tree.depths, first, tree.size, depth);
    Arrays.fill(tree.flags, first, tree.size, (byte) 0);
    filter(first, hop.filter());
    return parent;
  }

  /** Counts the parents' children in place of making them. */
  void tally(int from, int end, TraversalCallbacks.Hop hop, PathCounter counter) {
    boolean checksEdges = checksEdges(tree.depths[from] + 1);
    for (int parent = from; parent < end; parent++) {
      if (!tree.isPruned(parent)) {
        counter.addRuns(tree.origins[parent], tree.vertices[parent], hop);
        if (checksEdges) {
          uniqueness.subtractEdges(parent, hop, counter);
        }
      }
    }
  }

  /**
   * Has the callbacks prune the nodes from {@code first} on, unless no step could follow anyway.
   */
  void prune(int first) {
    if (first < tree.size && tree.depths[first] < walk.maxDepth()) {
      search.callbacks().prune(PathBatch.range(tree, first, tree.size));
    }
  }

  /** Unique vertices imply unique edges. */
  private boolean checksEdges(int depth) {
    return walk.uniqueEdges()
        && walk.uniqueVertices() == TraversalOptions.Uniqueness.NONE
        && depth > 1;
  }

  private void copy(Csr csr, long run, int parent) {
    int start = Csr.start(run);
    int count = Csr.end(run) - start;
    tree.makeRoom(count);
    int at = tree.size;
    int origin = tree.origins[parent];
    if (count < BULK_RUN) {
      for (int index = 0; index < count; index++) {
        tree.vertices[at + index] = csr.neighbour(start + index);
        tree.edges[at + index] = csr.edge(start + index);
        tree.parents[at + index] = parent;
        tree.origins[at + index] = origin;
      }
    } else {
      csr.copyNeighbours(start, count, tree.vertices, at);
      csr.copyEdges(start, count, tree.edges, at);
      Arrays.fill(tree.parents, at, at + count, parent);
      Arrays.fill(tree.origins, at, at + count, origin);
    }
    tree.size = at + count;
  }

  private void copyUnvisited(Csr csr, long run, int parent, VertexSet visited) {
    for (int position = Csr.start(run); position < Csr.end(run); position++) {
      int vertex = csr.neighbour(position);
      if (!visited.contains(vertex)) {
        tree.addChild(parent, vertex, csr.edge(position), 0);
      }
    }
  }

  private void copyListed(Csr csr, int[] positions, int parent, @Nullable VertexSet visited) {
    for (int position : positions) {
      int vertex = csr.neighbour(position);
      if (visited == null || !visited.contains(vertex)) {
        tree.addChild(parent, vertex, csr.edge(position), 0);
      }
    }
  }

  private void reverse(int first) {
    for (int low = first, high = tree.size - 1; low < high; low++, high--) {
      int vertex = tree.vertices[low];
      int edge = tree.edges[low];
      tree.move(high, low);
      tree.vertices[high] = vertex;
      tree.edges[high] = edge;
    }
  }

  private void filter(int first, TraversalCallbacks.@Nullable StepFilter filter) {
    if (filter == null) {
      return;
    }
    int kept = first;
    for (int from = first; from < tree.size; from += search.batchSize()) {
      int count = Math.min(search.batchSize(), tree.size - from);
      passing = passing.length < count ? new int[Math.min(search.batchSize(), 2 * count)] : passing;
      int passed = filter.select(PathBatch.range(tree, from, from + count), passing);
      for (int index = 0; index < passed; index++) {
        tree.move(from + passing[index], kept++);
      }
    }
    tree.size = kept;
  }
}
