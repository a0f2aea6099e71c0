package dev.quiver.exec.window;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Computes a WINDOW piece by piece, on all threads and in bounded memory.
 *
 * <p>A chunk is some consecutive blocks. It reads those and the blocks in which its frames start or
 * end. The blocks between lie in all its frames, and count by a summary: a running total over
 * blocks 8 and 9 reads just these two, and adds the sums of blocks 0 to 7. An aggregate without a
 * summary, such as a median, reads all of its frames, and so takes chunks as large as they are.
 */
final class WindowChunks implements MorselSource {
  /**
   * Ranges of blocks: its own, those that its frames touch, and those that lie in all its frames.
   */
  private record Chunk(int first, int end, int from, int to, int innerFrom, int innerTo) {
    boolean isOwn(int block) {
      return block >= first && block < end;
    }

    int[] blocksRead() {
      return IntStream.range(Math.min(first, from), Math.max(end, to))
          .filter(block -> isOwn(block) || (block >= from && block < to && !isSummed(block)))
          .toArray();
    }

    boolean isSummed(int block) {
      return block >= innerFrom && block < innerTo && !isOwn(block);
    }
  }

  private final WindowBuffer buffer;
  private final List<WindowBuffer.Block> blocks;
  private final FrameBounds bounds;
  private final List<AggregateCall> calls;
  private final int passed;
  private final MemoryBudget memory;
  private final List<Chunk> chunks = new ArrayList<>();

  /** Admits as many chunks at once as the memory limit can hold. */
  private final Semaphore room;

  /** By block and then by call, where some chunk needs them. */
  private final WindowFunctions.Summary[][] summaries;

  /** The blocks have {@code passed} columns to pass on, and then each call's argument. */
  WindowChunks(
      WindowBuffer buffer,
      FrameBounds bounds,
      List<AggregateCall> calls,
      int passed,
      MemoryBudget memory,
      Worker worker) {
    this.buffer = buffer;
    this.bounds = bounds;
    this.calls = calls;
    this.passed = passed;
    this.memory = memory;
    blocks = buffer.blocks();
    long[] rowsBefore = new long[blocks.size() + 1];
    for (int block = 0; block < blocks.size(); block++) {
      rowsBefore[block + 1] = rowsBefore[block] + blocks.get(block).size();
    }
    boolean summable = calls.stream().allMatch(call -> WindowFunctions.hasSummary(call.function()));
    BitSet summed = new BitSet();
    long rowBytes = 2 * WindowFunctions.WORKING_BYTES * (1L + calls.size());
    // Half of the limit is for the chunks at work, each of which may read three times its own rows.
    long rowsAtWork = memory.limit() / 2 / rowBytes;
    long chunkRows =
        Math.min(worker.settings().morselSize(), rowsAtWork / 3 / worker.settings().threads());
    long mostRead = 1;
    for (int first = 0, end = 1; end <= blocks.size(); end++) {
      Chunk chunk = chunk(first, end, summable);
      long own = rowsBefore[end] - rowsBefore[first];
      if (end == blocks.size()
          || (own >= chunkRows
              && (summable
                  || 2 * own
                      >= rowsBefore[Math.max(chunk.from, chunk.to)] - rowsBefore[chunk.from]))) {
        chunks.add(chunk);
        mostRead = Math.max(mostRead, rowCount(chunk.blocksRead()));
        summed.set(chunk.innerFrom, Math.max(chunk.innerFrom, chunk.innerTo));
        first = end;
      }
    }
    room = new Semaphore(Math.clamp(rowsAtWork / mostRead, 1, Integer.MAX_VALUE));
    summaries = new WindowFunctions.Summary[blocks.size()][calls.size()];
    int[] wanted = summed.stream().toArray();
    worker.parallel(
        wanted.length,
        (index, _) -> {
          Batch rows = buffer.read(wanted[index]);
          Arrays.setAll(
              summaries[wanted[index]],
              call ->
                  WindowFunctions.summarize(
                      calls.get(call).function(), rows.column(passed + call)));
        });
  }

  private Chunk chunk(int first, int end, boolean summable) {
    double low = blocks.get(first).first();
    double high = blocks.get(end - 1).last();
    double slack = bounds.slack();
    return new Chunk(
        first,
        end,
        firstBlock(block -> block.last() >= bounds.least(low) - slack),
        firstBlock(block -> block.first() > bounds.greatest(high) + slack),
        summable ? firstBlock(block -> block.first() >= bounds.least(high) + slack) : 0,
        summable ? firstBlock(block -> block.last() > bounds.greatest(low) - slack) : 0);
  }

  private int firstBlock(Predicate<WindowBuffer.Block> test) {
    int low = 0;
    for (int high = blocks.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(blocks.get(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  @Override
  public int morselCount() {
    return chunks.size();
  }

  @Override
  public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
    try (MemoryBudget held = memory.child()) {
      List<Batch> own = new ArrayList<>();
      Batch results;
      room.acquireUninterruptibly();
      try {
        results = compute(chunks.get(morsel), own, worker);
        held.force(results.footprint() + own.stream().mapToLong(Batch::footprint).sum());
      } finally {
        // The consumer may wait for an earlier chunk, which must be able to start.
        room.release();
      }
      return emit(own, results, worker, consumer);
    }
  }

  private long rowCount(int[] numbers) {
    return Arrays.stream(numbers).mapToLong(block -> blocks.get(block).size()).sum();
  }

  /** Gives the aggregates of a chunk's rows, and adds those rows to {@code own}. */
  private Batch compute(Chunk chunk, List<Batch> own, Worker worker) {
    int[] read = chunk.blocksRead();
    try (MemoryBudget working = memory.child()) {
      long size = rowCount(read);
      working.reserve(size * WindowFunctions.WORKING_BYTES * (1L + calls.size()), "WINDOW");
      double[] line = new double[Math.toIntExact(size)];
      List<Batch> arguments = new ArrayList<>();
      int[] argumentColumns = IntStream.range(passed, passed + calls.size()).toArray();
      int ownStart = 0;
      int at = 0;
      for (int block : read) {
        Batch rows = buffer.read(block);
        working.reserve(rows.footprint(), "WINDOW");
        buffer.measure(block, rows, line, at);
        ownStart = block == chunk.first ? at : ownStart;
        at += rows.size();
        arguments.add(rows.project(argumentColumns));
        if (chunk.isOwn(block)) {
          own.add(rows.project(IntStream.range(0, passed).toArray()));
        }
      }
      WindowFrames frames =
          new WindowFrames(bounds, line, ownStart, (int) Batches.rowCount(own), worker);
      Batch values = Batches.concatenate(arguments, calls.size(), worker);
      Vector[] results = new Vector[calls.size()];
      Arrays.setAll(
          results,
          call ->
              WindowFunctions.compute(
                  calls.get(call),
                  values.column(call),
                  frames,
                  IntStream.range(chunk.innerFrom, chunk.innerTo)
                      .filter(chunk::isSummed)
                      .mapToObj(block -> summaries[block][call])
                      .toList(),
                  working,
                  worker));
      return new Batch(results, frames.size);
    }
  }

  private static boolean emit(
      List<Batch> own, Batch results, Worker worker, BatchConsumer consumer) {
    int position = 0;
    for (Batch rows : own) {
      int first = position;
      if (!worker.emit(
          () -> rows.append(results.slice(first, rows.size(), worker.scratch()).columns()),
          consumer)) {
        return false;
      }
      position += rows.size();
    }
    return true;
  }
}
