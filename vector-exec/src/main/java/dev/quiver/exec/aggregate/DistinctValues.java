package dev.quiver.exec.aggregate;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.aggregate.key.KeyBitmap;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The distinct rows of keys and a value, for COUNT_DISTINCT. Each thread marks them in a bitmap for
 * as long as they are narrow enough, and otherwise hands them to a grouping.
 */
final class DistinctValues {
  private static final AggregateCalls NONE = new AggregateCalls(List.of());

  /** A bitmap of 8 MB is cleared and scanned in about the time that a morsel takes. */
  private static final int LARGE_INPUT_BITS = 26;

  private static final int SMALL_INPUT_BITS = 18;

  private final int keyCount;
  private final int width;
  private final boolean bitmaps;
  private final int mostBits;
  private final HashAggregation grouping;
  private final List<LocalSet> parts = new ArrayList<>();

  /** One thread's rows. */
  final class LocalSet {
    private final PartialAggregationSink sink = grouping.newSink();
    private final MemoryReservation reservation = grouping.newReservation();
    private @Nullable KeyBitmap bitmap = bitmaps ? new KeyBitmap(width, mostBits) : null;

    void add(Batch rows, Worker worker) {
      if (bitmap == null
          || !bitmap.add(rows, worker.scratch())
          || !reservation.tryResize(bitmap.footprint())) {
        giveUpBitmap(worker);
        sink.add(AggregationStep.ROWS, rows, worker);
      }
    }

    private void giveUpBitmap(Worker worker) {
      if (bitmap != null) {
        emit(
            bitmap,
            width,
            0,
            bitmap.places(),
            worker,
            rows -> {
              sink.add(AggregationStep.ROWS, rows, worker);
              return true;
            });
        bitmap = null;
        reservation.resize(0);
      }
    }
  }

  DistinctValues(
      int keyCount, int valueWidth, int morselCount, ExecutionScope scope, MemoryBudget memory) {
    this.keyCount = keyCount;
    width = keyCount + valueWidth;
    bitmaps = !scope.query().settings().forceSpilling();
    mostBits = morselCount > 1 ? LARGE_INPUT_BITS : SMALL_INPUT_BITS;
    grouping = new HashAggregation(width, NONE, false, scope, memory);
  }

  synchronized LocalSet newPart() {
    parts.add(new LocalSet());
    return parts.getLast();
  }

  /** Ends the input, and gives the keys of each distinct row. */
  MorselSource finish(Worker worker) {
    KeyBitmap all = union(worker);
    if (all != null) {
      return GroupRangeSource.source(
          all.places(),
          worker.settings(),
          (first, end, reader, consumer) -> emit(all, keyCount, first, end, reader, consumer));
    }
    worker.parallel(parts.size(), (index, helper) -> parts.get(index).giveUpBitmap(helper));
    return grouping.finish(IntStream.range(0, keyCount).toArray(), worker);
  }

  /** One bitmap of all rows, if they fit one. */
  private @Nullable KeyBitmap union(Worker worker) {
    KeyBitmap all = parts.getFirst().bitmap;
    if (all == null || parts.stream().anyMatch(part -> part.bitmap == null)) {
      return null;
    }
    for (LocalSet part : parts.subList(1, parts.size())) {
      KeyBitmap other = requireNonNull(part.bitmap);
      if (!all.addAll(other)
          && !emit(
              other, width, 0, other.places(), worker, rows -> all.add(rows, worker.scratch()))) {
        return null;
      }
    }
    return all;
  }

  private static boolean emit(
      KeyBitmap bitmap, int columns, int first, int end, Worker worker, BatchConsumer consumer) {
    return GroupRangeSource.emit(
        first,
        end,
        worker,
        (from, count) -> bitmap.keys(columns, from, count, worker.scratch()),
        consumer);
  }
}
