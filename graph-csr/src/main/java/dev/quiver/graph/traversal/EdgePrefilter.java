package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;
import org.jspecify.annotations.Nullable;

/** Spares a step the entries of a run that cannot pass its test. */
@FunctionalInterface
public interface EdgePrefilter {
  /**
   * Ascending positions in the run of the parent's vertex, among which are all that pass; or null,
   * if the whole run is to be tested.
   *
   * @param number the CSR's place among those of the hop
   */
  int @Nullable [] positions(PathTree tree, int parent, int number, Csr csr, long run);
}
