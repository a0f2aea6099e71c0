package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import java.util.Iterator;
import java.util.List;

/** One running quantity for each group. Several aggregates may read the same one. */
interface Accumulator {
  void add(GroupIds rows, AggregateArguments arguments, Scratch scratch);

  /** Asks for updates that do what {@link #add} would, or gives false if it must be called. */
  default boolean fuse(
      GroupIds rows, AggregateArguments arguments, FusedAggregateUpdates updates, Scratch scratch) {
    return false;
  }

  /**
   * Adds the state of some groups to {@code partials}, as vectors that only {@link #merge} may
   * read: their doubles need not be finite. What depends on the order of rows has no such form.
   */
  default void export(int from, int count, List<Vector> partials, Scratch scratch) {}

  /** Takes in as many vectors as {@link #export} gives. */
  default void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {}

  /** Ends the input. Results may then be read by many threads. */
  default void finish(int groupCount, Scratch scratch) {}

  /** Forgets all that it holds outside the {@link AggregateStateRows}. */
  default void clear() {}

  /** The bytes held outside the {@link AggregateStateRows}. */
  default long footprint() {
    return 0;
  }
}
