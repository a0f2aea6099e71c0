package dev.quiver.exec.scan;

import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;

/** What a running join or top-N knows about the values that can still matter to it. */
public interface DynamicFilter {
  /** Whether any value within the bounds can. */
  boolean admits(Column.Bounds bounds);

  /** A filter that also tests single values. */
  interface ByRow extends DynamicFilter {
    /** Writes the ascending positions of the values that can matter, and gives their number. */
    int select(Vector values, int[] rows, Scratch scratch);
  }
}
