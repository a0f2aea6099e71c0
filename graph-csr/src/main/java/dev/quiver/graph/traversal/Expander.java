package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Grows a tree by a step: copies adjacency runs, then drops what uniqueness and the guide forbid.
 */
final class Expander {
  /** From this length on, copying a run array by array beats one loop. */
  static final int BULK_RUN = 24;

  private final Search search;
  private final Walk walk;
  private final PathTree tree;
  private final Repeats repeats;
  private final @Nullable Closing closing;
  private int[] passing = new int[0];

  Expander(Search search, PathTree tree) {
    this.search = search;
    this.tree = tree;
    walk = search.walk();
    repeats = new Repeats(tree, search.lanes().twoWay());
    Aim aim = search.aim();
    closing = aim == null ? null : new Closing(aim, search, tree);
  }

  /** Adds the starts that the guide admits, and has it prune them. */
  void addRoots(int[] starts, int from, int end) {
    int first = tree.size;
    for (int origin = from; origin < end; origin++) {
      if (starts[origin] >= 0) {
        tree.addRoot(starts[origin], origin);
      }
    }
    filter(first, search.guide().startFilter());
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
      Guide.Hop hop,
      boolean descending,
      @Nullable VertexSet visited) {
    int first = tree.size;
    int depth = tree.depths[from] + 1;
    boolean checksVertices = walk.uniqueVertices() == Walk.Uniqueness.PATH;
    boolean checksEdges = checksEdges(depth);
    Csr[] lanes = hop.lanes();
    Shortlist shortlist = hop.shortlist();
    int parent = from;
    for (; parent < end && tree.size - first < width; parent++) {
      if (tree.isPruned(parent)) {
        continue;
      }
      int firstChild = tree.size;
      if (closing == null || !closing.addChildren(parent, lanes)) {
        for (int number = 0; number < lanes.length; number++) {
          Csr lane = lanes[number];
          long run = lane.run(tree.vertices[parent]);
          int[] positions =
              shortlist == null ? null : shortlist.positions(tree, parent, number, lane, run);
          if (positions != null) {
            copyListed(lane, positions, parent, visited);
          } else if (visited == null) {
            copy(lane, run, parent);
          } else {
            copyUnvisited(lane, run, parent, visited);
          }
        }
      }
      if (tree.size > firstChild) {
        if (checksVertices) {
          repeats.dropVertices(parent, firstChild);
        } else if (checksEdges) {
          repeats.dropEdges(parent, firstChild);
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
  void tally(int from, int end, Guide.Hop hop, Tally tally) {
    boolean checksEdges = checksEdges(tree.depths[from] + 1);
    for (int parent = from; parent < end; parent++) {
      if (!tree.isPruned(parent)) {
        tally.addRuns(tree.origins[parent], tree.vertices[parent], hop);
        if (checksEdges) {
          repeats.subtractEdges(parent, hop, tally);
        }
      }
    }
  }

  /** Has the guide prune the nodes from {@code first} on, unless no step could follow anyway. */
  void prune(int first) {
    if (first < tree.size && tree.depths[first] < walk.maxDepth()) {
      search.guide().prune(Paths.range(tree, first, tree.size));
    }
  }

  /** Unique vertices imply unique edges. */
  private boolean checksEdges(int depth) {
    return walk.uniqueEdges() && walk.uniqueVertices() == Walk.Uniqueness.NONE && depth > 1;
  }

  private void copy(Csr lane, long run, int parent) {
    int start = Csr.start(run);
    int count = Csr.end(run) - start;
    tree.makeRoom(count);
    int at = tree.size;
    int origin = tree.origins[parent];
    if (count < BULK_RUN) {
      for (int index = 0; index < count; index++) {
        tree.vertices[at + index] = lane.neighbour(start + index);
        tree.edges[at + index] = lane.edge(start + index);
        tree.parents[at + index] = parent;
        tree.origins[at + index] = origin;
      }
    } else {
      lane.copyNeighbours(start, count, tree.vertices, at);
      lane.copyEdges(start, count, tree.edges, at);
      Arrays.fill(tree.parents, at, at + count, parent);
      Arrays.fill(tree.origins, at, at + count, origin);
    }
    tree.size = at + count;
  }

  private void copyUnvisited(Csr lane, long run, int parent, VertexSet visited) {
    for (int position = Csr.start(run); position < Csr.end(run); position++) {
      int vertex = lane.neighbour(position);
      if (!visited.contains(vertex)) {
        tree.addChild(parent, vertex, lane.edge(position), 0);
      }
    }
  }

  private void copyListed(Csr lane, int[] positions, int parent, @Nullable VertexSet visited) {
    for (int position : positions) {
      int vertex = lane.neighbour(position);
      if (visited == null || !visited.contains(vertex)) {
        tree.addChild(parent, vertex, lane.edge(position), 0);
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

  private void filter(int first, Guide.@Nullable StepFilter filter) {
    if (filter == null) {
      return;
    }
    int kept = first;
    for (int from = first; from < tree.size; from += search.batchSize()) {
      int count = Math.min(search.batchSize(), tree.size - from);
      passing = passing.length < count ? new int[Math.min(search.batchSize(), 2 * count)] : passing;
      int passed = filter.select(Paths.range(tree, from, from + count), passing);
      for (int index = 0; index < passed; index++) {
        tree.move(from + passing[index], kept++);
      }
    }
    tree.size = kept;
  }
}
