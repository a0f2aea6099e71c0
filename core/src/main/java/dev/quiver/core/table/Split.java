package dev.quiver.core.table;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/** A run of a scan's rows, read batch by batch on one thread. */
public interface Split extends AutoCloseable {
  /** What is known of all its rows without reading them. */
  default ZoneMaps zoneMaps() {
    return ZoneMaps.NONE;
  }

  /** Moves to the next batch and gives its size, which is 0 only at the end. */
  int next(int mostRows);

  /** What is known of the current batch beyond {@link #zoneMaps}. */
  default ZoneMaps batchZoneMaps() {
    return ZoneMaps.NONE;
  }

  /**
   * Reads one of the request's columns in the current batch, which is done at most once. The vector
   * is valid until the next batch.
   *
   * @param rows the {@code count} ascending positions to read; null for the whole batch
   */
  Vector column(int column, int @Nullable [] rows, int count, Scratch scratch);

  @Override
  void close();
}
