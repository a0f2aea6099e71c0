package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the steps that would repeat a vertex or an edge of their path. Short paths are simply
 * walked. For long ones an index tells how far up a vertex can lie, so that a chain costs linear
 * time.
 */
final class UniquenessChecker {
  private static final int SHORT_PATH = 32;

  private final PathTree tree;
  private final boolean twoWay;

  /** Pairs of an edge that the path has used and the vertex at its far end. */
  private final IntArrayList used = new IntArrayList();

  /** For a start and a vertex, a depth above which no indexed node has that vertex. */
  private @Nullable Long2LongHashMap leastDepths;

  UniquenessChecker(PathTree tree, boolean twoWay) {
    this.tree = tree;
    this.twoWay = twoWay;
  }

  /** Drops the parent's children, which are the last nodes, whose vertex is on its path. */
  void dropVertices(int parent, int firstChild) {
    int kept = firstChild;
    for (int child = firstChild; child < tree.size; child++) {
      int vertex = tree.vertices[child];
      int node = parent;
      int steps = reach(parent, vertex);
      for (; steps > 0 && tree.vertices[node] != vertex; steps--) {
        node = tree.parents[node];
      }
      if (steps <= 0) {
        tree.move(child, kept++);
      }
    }
    tree.size = kept;
  }

  /** Drops the parent's children, which are the last nodes, whose edge is on its path. */
  void dropEdges(int parent, int firstChild) {
    findUsedEdges(parent);
    for (int pair = 0; pair < used.size(); pair += 2) {
      int edge = used.getInt(pair);
      int kept = firstChild;
      for (int child = firstChild; child < tree.size; child++) {
        if (tree.edges[child] != edge) {
          tree.vertices[kept] = tree.vertices[child];
          tree.edges[kept++] = tree.edges[child];
        }
      }
      tree.size = kept;
    }
  }

  /** Takes the entries of the parent's runs whose edge is on its path out of a tally. */
  void subtractEdges(int parent, TraversalCallbacks.Hop hop, PathCounter counter) {
    findUsedEdges(parent);
    for (int pair = 0; pair < used.size(); pair += 2) {
      for (Csr csr : hop.adjacencySet()) {
        long run = csr.run(tree.vertices[parent], used.getInt(pair + 1));
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          if (csr.edge(position) == used.getInt(pair) && hop.admits(used.getInt(pair + 1))) {
            counter.subtract(tree.origins[parent], used.getInt(pair + 1));
          }
        }
      }
    }
  }

  /** An edge can be met again only at a vertex where the path has been before. */
  private void findUsedEdges(int parent) {
    used.clear();
    int vertex = tree.vertices[parent];
    int node = parent;
    for (int steps = Math.min(reach(parent, vertex), tree.depths[parent]); steps > 0; steps--) {
      int above = tree.parents[node];
      boolean leaves = tree.vertices[above] == vertex;
      if (leaves || (twoWay && tree.vertices[node] == vertex)) {
        used.addInt(tree.edges[node]);
        used.addInt(tree.vertices[leaves ? node : above]);
      }
      node = above;
    }
  }

  /** How many nodes, from the parent up, can have the vertex. */
  private int reach(int parent, int vertex) {
    int depth = tree.depths[parent];
    return depth < SHORT_PATH
        ? depth + 1
        : (int) (depth + 1 - index(parent).get(key(parent, vertex)));
  }

  private Long2LongHashMap index(int parent) {
    // Entries of finished paths do no harm but take room, so now and then all are dropped.
    if (leastDepths == null || leastDepths.size() > 2L * tree.size + 1024) {
      leastDepths = new Long2LongHashMap(Integer.MAX_VALUE);
      for (int node = 0; node < tree.size; node++) {
        tree.flags[node] &= (byte) ~PathTree.INDEXED;
      }
    }
    for (int node = parent;
        node >= 0 && (tree.flags[node] & PathTree.INDEXED) == 0;
        node = tree.parents[node]) {
      long key = key(node, tree.vertices[node]);
      leastDepths.put(key, Math.min(leastDepths.get(key), tree.depths[node]));
      tree.flags[node] |= PathTree.INDEXED;
    }
    return leastDepths;
  }

  private long key(int node, int vertex) {
    return (long) tree.origins[node] << 32 | vertex;
  }
}
