package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.KeyFormat;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.runtime.Arenas;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.spill.SpillFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The blocks of one grouping: in memory while there is room, and on disk after that. */
final class PartitionedBatchStore {
  /** Keeps the sums of estimates from overflowing. */
  private static final double MOST_BYTES = 1e12;

  private final ExecutionScope scope;
  private final MemoryReservation reservation;
  private final List<RadixPartitionedBatch> blocks = new ArrayList<>();
  private @Nullable SpillFile file;

  PartitionedBatchStore(ExecutionScope scope, MemoryReservation reservation) {
    this.scope = scope;
    this.reservation = reservation;
  }

  /** Memory for one thread's blocks. */
  Scratch newArena() {
    return Arenas.lease(scope);
  }

  /**
   * Keeps a batch that is sorted by partition, and gives whether it did so in the batch's own
   * memory. Safe for many threads.
   */
  boolean add(
      AggregationStep step,
      @Nullable KeyFormat format,
      int morsel,
      int[] starts,
      Batch batch,
      Scratch scratch) {
    long bytes = batch.footprint();
    RadixPartitionedBatch.Rows rows =
        tryReserve(bytes)
            ? new RadixPartitionedBatch.InMemory(batch)
            : spill(batch, starts, scratch);
    RadixPartitionedBatch block =
        new RadixPartitionedBatch(step, format, morsel, starts, unshared(batch.columns()), rows);
    synchronized (this) {
      blocks.add(block);
    }
    return rows instanceof RadixPartitionedBatch.InMemory;
  }

  private static long unshared(Vector[] vectors) {
    return Arrays.stream(vectors).mapToLong(PartitionedBatchStore::unshared).sum();
  }

  /** The footprint if no rows shared an array's elements, as their groups will not. */
  private static long unshared(Vector vector) {
    return switch (vector) {
      case ListVector list -> {
        double uses = (double) FlattenedArrays.count(list) / Math.max(1, list.elements().size());
        yield 8L * list.size()
            + (long) Math.min(MOST_BYTES, uses * (double) unshared(list.elements()));
      }
      case StructVector struct -> unshared(struct.fields());
      case VariantVector variant -> 5L * variant.size() + unshared(variant.children());
      default -> Vectors.footprint(vector);
    };
  }

  /** The blocks by morsel, and within one as they were added. */
  synchronized List<RadixPartitionedBatch> inOrder() {
    blocks.sort(Comparator.comparingInt(RadixPartitionedBatch::morsel));
    return blocks;
  }

  private synchronized boolean tryReserve(long bytes) {
    return !scope.query().settings().forceSpilling()
        && reservation.tryResize(reservation.held() + bytes);
  }

  private RadixPartitionedBatch.Rows spill(Batch batch, int[] starts, Scratch scratch) {
    SpillFile target = file();
    int[] numbers = new int[RadixPartitionedBatch.PARTITIONS];
    for (int partition = 0; partition < numbers.length; partition++) {
      int count = starts[partition + 1] - starts[partition];
      if (count > 0) {
        int mark = scratch.mark();
        numbers[partition] = target.write(batch.slice(starts[partition], count, scratch));
        scratch.release(mark);
      }
    }
    return new RadixPartitionedBatch.OnDisk(target, numbers);
  }

  private synchronized SpillFile file() {
    if (file == null) {
      file = SpillFile.create(scope);
    }
    return file;
  }
}
