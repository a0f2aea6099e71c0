package dev.quiver.graph.traversal;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.EdgeWeights;
import org.jspecify.annotations.Nullable;

/**
 * One thread's traversal of a batch of start vertices.
 *
 * @param weights needed for the weighted order
 * @param tally takes last steps in place of the callbacks where it can
 */
public record TraversalSearch(
    TraversalOptions walk,
    AdjacencySet adjacencySet,
    TraversalCallbacks callbacks,
    @Nullable EdgeWeights weights,
    @Nullable TraversalTarget aim,
    @Nullable PathCounter tally,
    int batchSize,
    Workspace workspace,
    GraphWorker work) {
  /**
   * Gives the callbacks the paths from each start that is not negative. Returns false if the
   * callbacks did.
   *
   * @param ordered whether paths must come in the walk's order, one start after another
   */
  public boolean run(int[] starts, int count, boolean ordered) {
    if (walk.order() == TraversalOptions.Order.WEIGHTED) {
      return new WeightedTraversal(this).run(starts, count);
    }
    // Paths of one length are in breadth-first order however they were found.
    boolean mixesLengths = ordered && walk.minDepth() < walk.maxDepth();
    if (walk.isGlobal() || (mixesLengths && walk.order() == TraversalOptions.Order.BFS)) {
      return new BreadthFirstTraversal(this, walk.isGlobal()).run(starts, count);
    }
    return new DepthFirstTraversal(this, mixesLengths).run(starts, count);
  }

  /**
   * As {@link #run}, where only the last vertex and the length of a path are read, in no order, and
   * each vertex once for each start is enough. The callbacks have no say. See {@link
   * DirectionOptimizingBfs} for which walks suit.
   */
  public boolean reach(int[] starts, int count) {
    DirectionOptimizingBfs bfs = new DirectionOptimizingBfs(adjacencySet, walk, workspace, work);
    PathTree ends = workspace.tree();
    for (int origin = 0; origin < count; origin++) {
      int row = origin;
      if (starts[origin] >= 0
          && !bfs.run(
              starts[origin],
              (vertices, from, end, depth) -> send(ends, vertices, from, end, depth, row))) {
        return false;
      }
    }
    return ends.size == 0 || callbacks.accept(PathBatch.range(ends, 0, ends.size));
  }

  /**
   * As {@link #reach}, under callbacks whose say on a step does not hang on the path before it. A
   * cycle can lead back to the start, so with unique edges no CSR may go both ways.
   */
  public boolean firstVisits(int[] starts, int count) {
    return new BreadthFirstTraversal(this, true).run(starts, count);
  }

  private boolean send(PathTree ends, int[] vertices, int from, int end, int depth, int origin) {
    if (tally != null) {
      tally.addEnds(origin, vertices, from, end);
      return true;
    }
    for (int first = from; first < end; ) {
      int count = Math.min(end - first, batchSize - ends.size);
      ends.addEnds(vertices, first, count, depth, origin);
      first += count;
      if (ends.size == batchSize) {
        if (!callbacks.accept(PathBatch.range(ends, 0, batchSize))) {
          return false;
        }
        ends.clear();
      }
    }
    return true;
  }
}
