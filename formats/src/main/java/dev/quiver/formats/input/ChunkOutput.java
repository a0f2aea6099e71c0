package dev.quiver.formats.input;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.DocumentWriter;

/** Where the rows of one chunk go. */
public interface ChunkOutput {
  /**
   * Takes the rows. It may refuse one with an {@link AqlException}, which goes to {@link #reject}.
   */
  DocumentWriter writer();

  /**
   * Gives up the current row, of which a part may have been written. Throws unless broken rows are
   * skipped.
   *
   * @param place the file and the line or row
   */
  void reject(String place, AqlException problem);

  /** Runs what adds the chunk to its file's counts, unless an earlier reading of it has. */
  default void tally(Runnable addition) {
    addition.run();
  }

  /** Tells the user of a guess that the reader made. */
  void note(String message);

  /** Whether the import has failed or was cancelled. A chunk of unbounded size must ask. */
  boolean isAbandoned();
}
