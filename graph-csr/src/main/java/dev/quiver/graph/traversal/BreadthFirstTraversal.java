package dev.quiver.graph.traversal;

import org.jspecify.annotations.Nullable;

/**
 * A breadth-first traversal, one start at a time, with the tree as its queue. As in ArangoDB, it
 * takes a vertex's edges in the opposite order to a depth-first one.
 */
final class BreadthFirstTraversal {
  private final TraversalSearch search;
  private final TraversalOptions walk;
  private final PathTree tree;
  private final FrontierExpander expander;
  private final PathBatcher buffer;
  private final @Nullable VertexSet visited;

  BreadthFirstTraversal(TraversalSearch search, boolean eachVertexOnce) {
    this.search = search;
    walk = search.walk();
    tree = search.workspace().tree();
    expander = new FrontierExpander(search, tree);
    buffer = new PathBatcher(tree, search.callbacks(), search.batchSize(), search.work());
    visited = eachVertexOnce ? search.workspace().set() : null;
  }

  boolean run(int[] starts, int count) {
    for (int origin = 0; origin < count; origin++) {
      // Small results share a batch, and until it is sent their nodes must stay.
      if (tree.size > search.batchSize() && !buffer.flush()) {
        return false;
      }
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
    if (visited != null) {
      visited.clear();
      boolean mayReturn = walk.mayReturn();
      if (!mayReturn && tree.vertices[root] < search.adjacencySet().vertexCount()) {
        visited.add(tree.vertices[root]);
      }
    }
    boolean more = send(root);
    int parent = root;
    for (int depth = 0; more && depth < walk.maxDepth() && parent < tree.size; depth++) {
      int levelEnd = tree.size;
      TraversalCallbacks.Hop hop = search.callbacks().hop(PathBatch.range(tree, parent, levelEnd));
      while (more && parent < levelEnd) {
        int first = tree.size;
        int end = Math.min(levelEnd, parent + search.batchSize());
        int next = expander.expand(parent, end, search.batchSize(), hop, true, visited);
        keepFirstVisits(first);
        expander.prune(first);
        more = send(first) && buffer.spend(16L * (next - parent) + tree.size - first);
        parent = next;
        if (more && depth + 1 == walk.maxDepth() && tree.size - levelEnd >= search.batchSize()) {
          more = buffer.flush();
          tree.size = levelEnd;
        }
      }
    }
    return more;
  }

  private void keepFirstVisits(int first) {
    if (visited != null) {
      int kept = first;
      for (int node = first; node < tree.size; node++) {
        if (visited.add(tree.vertices[node])) {
          tree.move(node, kept++);
        }
      }
      tree.size = kept;
    }
  }

  private boolean send(int first) {
    for (int node = first; node < tree.size && tree.depths[node] >= walk.minDepth(); node++) {
      if (!buffer.add(node)) {
        return false;
      }
    }
    return true;
  }
}
