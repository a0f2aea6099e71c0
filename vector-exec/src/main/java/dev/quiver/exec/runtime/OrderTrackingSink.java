package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import java.util.stream.LongStream;

/** A sink that can tell where each row stood in its pipeline's order, to restore that later. */
public abstract class OrderTrackingSink implements Sink {
  /** A row's place is its morsel, then this many bits of its arrival on its thread. */
  private static final int ARRIVAL_BITS = 38;

  private long morselPlace;
  private long arrived;

  /**
   * Rows whose places count up from {@code firstPlace}; or, if that is negative, rows that carry
   * their places in a last column.
   */
  public record Piece(Batch rows, long firstPlace) {
    /** The rows, with their places in a last column. */
    public Batch placed() {
      return firstPlace < 0
          ? rows
          : rows.append(
              new LongVector(
                  LongStream.range(firstPlace, firstPlace + rows.size()).toArray(),
                  null,
                  rows.size()));
    }
  }

  @Override
  public final void begin(int morsel) {
    morselPlace = (long) morsel << ARRIVAL_BITS;
  }

  /** Gives the next places to these rows. */
  protected final Piece place(Batch rows) {
    arrived += rows.size();
    return new Piece(rows, morselPlace + arrived - rows.size());
  }
}
