package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Worker;

/** Cuts numbered groups into morsels and batches. */
final class GroupRangeSource {
  private GroupRangeSource() {}

  /** Makes the batch for {@code count} groups, starting at {@code from}. */
  @FunctionalInterface
  interface Maker {
    Batch make(int from, int count);
  }

  /** Pushes the groups from {@code first} up to {@code end}. */
  @FunctionalInterface
  interface Reader {
    boolean read(int first, int end, Worker worker, BatchConsumer consumer);
  }

  static boolean emit(int first, int end, Worker worker, Maker maker, BatchConsumer consumer) {
    for (int position = first; position < end; ) {
      int from = position;
      int count = Math.min(worker.settings().batchSize(), end - from);
      if (!worker.emit(() -> maker.make(from, count), consumer)) {
        return false;
      }
      position += count;
    }
    return true;
  }

  /** A group can cause much work downstream, so even a modest number is spread over all threads. */
  static MorselSource source(int groupCount, ExecutionSettings settings, Reader reader) {
    int size =
        Math.min(
            settings.morselSize(),
            Math.max(settings.batchSize(), groupCount / (4 * settings.threads())));
    return new MorselSource() {
      @Override
      public int morselCount() {
        return Math.ceilDiv(groupCount, size);
      }

      @Override
      public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
        return reader.read(
            morsel * size, (int) Math.min(groupCount, (morsel + 1L) * size), worker, consumer);
      }
    };
  }
}
