package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import org.jspecify.annotations.Nullable;

/** Steers a traversal. Each method sees many nodes at a time, all of one depth. */
public interface TraversalCallbacks extends PathConsumer {
  /** How to take the next step from the nodes. */
  Hop hop(PathBatch parents);

  /** The test for start vertices, if there is one. */
  default @Nullable StepFilter startFilter() {
    return null;
  }

  /** Marks the nodes from which the traversal must not go on. */
  default void prune(PathBatch paths) {}

  /** As {@link #hop}, for last steps that need only be counted. */
  default Hop countedHop(PathBatch parents) {
    return hop(parents);
  }

  /**
   * The CSRs to follow, and a test that the new nodes must pass.
   *
   * @param degreeCache the same test, if it can be made without the nodes
   * @param prefilter tells which entries are worth testing
   */
  record Hop(
      Csr[] adjacencySet,
      @Nullable StepFilter filter,
      @Nullable FilteredDegreeCache degreeCache,
      @Nullable EdgePrefilter prefilter) {
    /** The number of steps from the vertex, if there is no test or a degree cache. */
    public long degree(int vertex) {
      return degreeCache == null ? Csr.degree(adjacencySet, vertex) : degreeCache.degree(vertex);
    }

    boolean admits(int vertex) {
      return degreeCache == null || degreeCache.admits(vertex);
    }
  }

  /** A test on the last step of paths. */
  @FunctionalInterface
  interface StepFilter {
    /** Writes the ascending positions that pass, and gives their number. */
    int select(PathBatch paths, int[] passing);
  }

  /** Callbacks that follow every edge. */
  static TraversalCallbacks plain(AdjacencySet adjacencySet, PathConsumer consumer) {
    Hop hop = new Hop(adjacencySet.forward(), null, null, null);
    return new TraversalCallbacks() {
      @Override
      public Hop hop(PathBatch parents) {
        return hop;
      }

      @Override
      public boolean accept(PathBatch paths) {
        return consumer.accept(paths);
      }
    };
  }
}
