package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.Lanes;
import org.jspecify.annotations.Nullable;

/** Steers a traversal. Each method sees many nodes at a time, all of one depth. */
public interface Guide extends PathConsumer {
  /** How to take the next step from the nodes. */
  Hop hop(Paths parents);

  /** The test for start vertices, if there is one. */
  default @Nullable StepFilter startFilter() {
    return null;
  }

  /** Marks the nodes from which the traversal must not go on. */
  default void prune(Paths paths) {}

  /** As {@link #hop}, for last steps that need only be counted. */
  default Hop countedHop(Paths parents) {
    return hop(parents);
  }

  /**
   * The lanes to follow, and a test that the new nodes must pass.
   *
   * @param sieve the same test, if it can be made without the nodes
   * @param shortlist tells which entries are worth testing
   */
  record Hop(
      Csr[] lanes,
      @Nullable StepFilter filter,
      @Nullable Sieve sieve,
      @Nullable Shortlist shortlist) {
    /** The number of steps from the vertex, if there is no test or a sieve. */
    public long degree(int vertex) {
      return sieve == null ? Csr.degree(lanes, vertex) : sieve.degree(vertex);
    }

    boolean admits(int vertex) {
      return sieve == null || sieve.admits(vertex);
    }
  }

  /** A test on the last step of paths. */
  @FunctionalInterface
  interface StepFilter {
    /** Writes the ascending positions that pass, and gives their number. */
    int select(Paths paths, int[] passing);
  }

  /** A guide that follows every edge. */
  static Guide plain(Lanes lanes, PathConsumer consumer) {
    Hop hop = new Hop(lanes.forward(), null, null, null);
    return new Guide() {
      @Override
      public Hop hop(Paths parents) {
        return hop;
      }

      @Override
      public boolean accept(Paths paths) {
        return consumer.accept(paths);
      }
    };
  }
}
