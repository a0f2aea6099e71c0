package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import java.util.List;

/** The start of a pipeline: rows in numbered morsels, which threads read at the same time. */
public interface MorselSource {
  int morselCount();

  /** Pushes one morsel's rows. Gives false if the consumer did. */
  boolean read(int morsel, Worker worker, BatchConsumer consumer);

  static MorselSource of(int morselCount, Reader reader) {
    return new MorselSource() {
      @Override
      public int morselCount() {
        return morselCount;
      }

      @Override
      public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
        return reader.read(morsel, worker, consumer);
      }
    };
  }

  /** See {@link MorselSource#read}. */
  @FunctionalInterface
  interface Reader {
    boolean read(int morsel, Worker worker, BatchConsumer consumer);
  }

  /** The rows of lasting batches of any size, cut into morsels of at most {@code morselSize}. */
  static MorselSource of(List<Batch> batches, int morselSize) {
    return new BufferSource(batches, morselSize);
  }
}
