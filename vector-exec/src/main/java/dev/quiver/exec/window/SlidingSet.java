package dev.quiver.exec.window;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Follows the distinct values of a moving frame, as the positions where each first occurs in it.
 */
final class SlidingSet {
  private final WindowFrames frames;
  private final Vector values;

  /** For each position, the nearest ones before and after it that hold an equal value. */
  private final int[] previous;

  private final int[] next;

  /** The positions themselves are kept only where they are to be listed. */
  private @Nullable TreeSet<Integer> firsts;

  private int count;
  private int start;
  private int end;

  SlidingSet(WindowFrames frames, Vector values, Worker worker) {
    this.frames = frames;
    this.values = values;
    previous = new int[values.size()];
    next = new int[values.size()];
    int[] latest = new int[values.size()];
    Arrays.fill(latest, -1);
    Arrays.fill(next, values.size());
    GroupTable table = new GroupTable(1, values.size());
    int[] position = {0};
    worker.emitRows(
        Batch.of(values),
        0,
        values.size(),
        batch -> {
          int[] ids = table.assign(batch.columns(), batch.size(), worker.scratch());
          for (int row = 0; row < batch.size(); row++) {
            link(latest[ids[row]], position[0]);
            latest[ids[row]] = position[0]++;
          }
          return true;
        });
  }

  private void link(int earlier, int position) {
    previous[position] = earlier;
    if (earlier >= 0) {
      next[earlier] = position;
    }
  }

  /** COUNT_DISTINCT of each frame. */
  Vector counts(Worker worker) {
    long[] counts = new long[frames.size];
    for (int position = 0; position < frames.size; position++) {
      moveTo(position, worker);
      counts[position] = count;
    }
    return new LongVector(counts, null, frames.size);
  }

  /** UNIQUE or SORTED_UNIQUE of each frame. */
  Vector lists(boolean sorted, MemoryBudget memory, Worker worker) {
    int[] ranks = sorted ? RowOrder.ranks(values) : null;
    TreeSet<Integer> members =
        ranks == null
            ? new TreeSet<>()
            : new TreeSet<>(Comparator.comparingInt(position -> ranks[position]));
    firsts = members;
    int[] listStarts = new int[frames.size];
    int[] listEnds = new int[frames.size];
    VectorBuilder elements = new VectorBuilder();
    for (int position = 0; position < frames.size; position++) {
      boolean changed = moveTo(position, worker);
      listStarts[position] = changed || position == 0 ? elements.size() : listStarts[position - 1];
      if (changed) {
        worker.checkCancelled();
        Vector list =
            Vectors.copy(
                values.take(
                    members.stream().mapToInt(member -> member).toArray(), count, Scratch.HEAP));
        memory.reserve(Vectors.footprint(list), "WINDOW");
        elements.append(list);
      }
      listEnds[position] = elements.size();
    }
    return new ListVector(elements.build(), listStarts, listEnds, null, frames.size);
  }

  /** Moves to a position's frame, and tells whether any first occurrence changed. */
  private boolean moveTo(int position, Worker worker) {
    WindowFrames.checkCancelled(position, worker);
    int newStart = frames.starts[position];
    int newEnd = frames.ends[position];
    boolean changed = false;
    if (newStart < start || newEnd < end || newStart >= end) {
      changed = count > 0;
      count = 0;
      start = newStart;
      end = newStart;
      if (firsts != null) {
        firsts.clear();
      }
    }
    for (; start < newStart; start++) {
      changed = true;
      remove(start);
      if (next[start] < end) {
        add(next[start]);
      }
    }
    for (; end < newEnd; end++) {
      if (previous[end] < start) {
        changed = true;
        add(end);
      }
    }
    return changed;
  }

  private void add(int position) {
    count++;
    if (firsts != null) {
      firsts.add(position);
    }
  }

  private void remove(int position) {
    count--;
    if (firsts != null) {
      firsts.remove(position);
    }
  }
}
