package dev.quiver.graph.traversal;

/**
 * Drops the paths that end where an earlier one from the same start did. It remembers one start at
 * a time, so a few repeats get through where starts take turns.
 */
public final class DistinctEndFilter implements PathConsumer {
  private final PathConsumer consumer;
  private final VertexSet seen;
  private int[] nodes = new int[0];
  private int origin = -1;

  /** No path may end at an isolated vertex. */
  public DistinctEndFilter(PathConsumer consumer, Workspace workspace) {
    this.consumer = consumer;
    seen = workspace.set();
  }

  @Override
  public boolean accept(PathBatch paths) {
    PathTree tree = paths.tree();
    nodes = nodes.length < paths.count() ? new int[2 * paths.count()] : nodes;
    int count = 0;
    for (int index = 0; index < paths.count(); index++) {
      int node = paths.node(index);
      if (tree.origins[node] != origin) {
        origin = tree.origins[node];
        seen.clear();
      }
      nodes[count] = node;
      count += seen.add(tree.vertices[node]) ? 1 : 0;
    }
    return count == 0 || consumer.accept(new PathBatch(tree, nodes, 0, count));
  }
}
