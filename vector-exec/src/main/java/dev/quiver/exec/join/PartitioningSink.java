package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.OrderTrackingSink;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.spill.SpillSequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * One thread's rows of one side of a join. It holds them while memory lasts, and after that writes
 * them to partitions by their keys' hash, each row with its place before its keys.
 */
final class PartitioningSink extends OrderTrackingSink {
  private static final int BATCHES_PER_WRITE = 16;

  private final int keyWidth;
  private final MemoryBudget memory;
  private final Supplier<List<SpillSequence>> partitions;
  private final Worker worker;
  private final List<Piece> pieces = new ArrayList<>();
  private boolean spilling;

  PartitioningSink(
      int keyWidth,
      boolean spilling,
      MemoryBudget memory,
      Supplier<List<SpillSequence>> partitions,
      Worker worker) {
    this.keyWidth = keyWidth;
    this.spilling = spilling;
    this.memory = memory;
    this.partitions = partitions;
    this.worker = worker;
  }

  /** What rows cost in a table, for which they are held twice while it is made. */
  static long cost(Batch rows) {
    return 2 * rows.footprint() + (long) rows.size() * JoinTable.BYTES_PER_ROW;
  }

  List<Piece> pieces() {
    return pieces;
  }

  boolean isSpilling() {
    return spilling;
  }

  @Override
  public boolean accept(Batch batch) {
    Batch copy = batch.copy();
    pieces.add(place(copy));
    spilling = spilling || !memory.tryReserve(cost(copy));
    if (spilling && pieces.size() >= BATCHES_PER_WRITE) {
      spill(worker);
    }
    return true;
  }

  /** Writes all that is held. */
  void spill(Worker thread) {
    for (int from = 0; from < pieces.size(); from += BATCHES_PER_WRITE) {
      thread.checkCancelled();
      List<Batch> placed =
          pieces.subList(from, Math.min(pieces.size(), from + BATCHES_PER_WRITE)).stream()
              .map(Piece::placed)
              .toList();
      write(
          Batches.concatenate(placed, placed.getFirst().columns().length, thread),
          thread.scratch());
    }
    pieces.clear();
    memory.close();
  }

  private void write(Batch placed, Scratch scratch) {
    int mark = scratch.mark();
    int width = placed.columns().length;
    Vector[] keys = Arrays.copyOfRange(placed.columns(), width - 1 - keyWidth, width - 1);
    Batch rows =
        new Batch(Arrays.copyOf(placed.columns(), width - 1 - keyWidth), placed.size())
            .append(placed.column(width - 1))
            .append(keys);
    long[] hashes = RowHashes.of(keys, rows.size(), scratch);
    List<SpillSequence> targets = partitions.get();
    int[] chosen = scratch.ints(rows.size());
    for (int partition = 0; partition < targets.size(); partition++) {
      int count = 0;
      for (int row = 0; row < rows.size(); row++) {
        chosen[count] = row;
        // By the hash's top bits, since a partition's table places its keys by the low half.
        count += Math.unsignedMultiplyHigh(hashes[row], targets.size()) == partition ? 1 : 0;
      }
      if (count > 0) {
        targets.get(partition).write(rows.take(chosen, count, scratch));
      }
    }
    scratch.release(mark);
  }
}
