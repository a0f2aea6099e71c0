package dev.quiver.graph.traversal;

/**
 * Drops the paths that end where an earlier one from the same start did. It remembers one start at
 * a time, so a few repeats get through where starts take turns.
 */
public final class DistinctEndFilter implements PathConsumer {
  /** So many repeats take about a millisecond. */
  private static final int FREE_REPEATS = 1 << 16;

  private static final int REPEATS_PER_VERTEX = 4;

  private final int vertexCount;
  private long credit;
  private final PathConsumer consumer;
  private final VertexSet seen;
  private int[] nodes = new int[0];
  private int origin = -1;

  /** With {@code mayGiveUp}, it stops the search once that finds little but repeats. */
  public DistinctEndFilter(
      PathConsumer consumer, int vertexCount, boolean mayGiveUp, Workspace workspace) {
    this.vertexCount = vertexCount;
    credit = mayGiveUp ? FREE_REPEATS : Long.MAX_VALUE / 2;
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
      count += tree.vertices[node] >= vertexCount || seen.add(tree.vertices[node]) ? 1 : 0;
    }
    if (count > 0 && !consumer.accept(new PathBatch(tree, nodes, 0, count))) {
      return false;
    }
    credit += (REPEATS_PER_VERTEX + 1L) * count - paths.count();
    return credit >= 0;
  }

  /** Whether it was this filter that stopped the search. */
  public boolean hasGivenUp() {
    return credit < 0;
  }
}
