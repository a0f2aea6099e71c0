package dev.quiver.exec.aggregate;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSequencer;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Streams first occurrences, morsel for morsel of its input. Each thread drops what it has seen
 * itself, which is always from an earlier morsel; what is left meets the rows of all threads when
 * it is the morsel's turn.
 *
 * <p>It takes turns as {@code OrderedDrain} does, but cannot be one: only the shared table is
 * visited in turn, and the steps after it run on all threads.
 */
final class DistinctSource implements MorselSource {
  /** How many morsels' worth of rows a thread sets aside before it waits for its turn. */
  private static final int LEAD = 2;

  /** A thread's own filter is given up at this size, if it has dropped few rows. */
  private static final int TRIAL_SIZE = 1 << 18;

  private final Pipeline input;
  private final int width;
  private final ExecutionScope scope;
  private final MemoryBudget memory;
  private final MorselSequencer sequencer = new MorselSequencer();
  private final Map<Worker, Reader> readers = new ConcurrentHashMap<>();

  /** These two belong to the thread whose turn it is. */
  private @Nullable SeenRows seen;

  private @Nullable DistinctOverflow overflow;

  DistinctSource(Pipeline input, int width, ExecutionScope scope, MemoryBudget memory) {
    this.input = input;
    this.width = width;
    this.scope = scope;
    this.memory = memory;
    seen = newSeenRows();
  }

  @Override
  public int morselCount() {
    return input.morselCount();
  }

  @Override
  public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
    return readers.computeIfAbsent(worker, Reader::new).read(morsel, consumer);
  }

  private SeenRows newSeenRows() {
    return new SeenRows(width, new MemoryReservation(memory, scope.query().memory()));
  }

  /** Those of the rows that are known by now to be first occurrences. */
  private Batch admit(Batch rows, Worker worker) {
    if (seen == null) {
      requireNonNull(overflow).add(rows, worker);
      return new Batch(rows.columns(), 0);
    }
    Batch unseen = seen.unseen(rows, worker.scratch());
    if (!seen.fits() || worker.settings().forceSpilling()) {
      overflow = new DistinctOverflow(seen, width, scope, memory, worker);
      seen = null;
    }
    return unseen;
  }

  /** One thread's part. */
  private final class Reader implements BatchConsumer {
    private final Worker worker;
    private final BatchConsumer head;
    private final List<Batch> setAside = new ArrayList<>();
    private @Nullable SeenRows own;
    private long ownRows;
    private long rowsSetAside;
    private int morsel;
    private BatchConsumer next = _ -> false;
    private boolean wanted;

    Reader(Worker worker) {
      this.worker = worker;
      head = input.connect(worker, this);
      own = morselCount() > 1 && worker.settings().threads() > 1 ? newSeenRows() : null;
    }

    boolean read(int number, BatchConsumer consumer) {
      morsel = number;
      next = consumer;
      wanted = true;
      boolean more = input.read(morsel, worker, head);
      boolean last = !more || morsel == morselCount() - 1;
      if (wanted && (last || !setAside.isEmpty())) {
        sequencer.await(morsel, worker);
        admitSetAside();
      }
      DistinctOverflow rest = wanted && last ? overflow : null;
      if (rest == null) {
        sequencer.pass(morsel);
      }
      pushSetAside();
      if (rest != null) {
        wanted = wanted && rest.replay(worker, next);
        sequencer.pass(morsel);
      }
      return more && wanted;
    }

    @Override
    public boolean accept(Batch batch) {
      Batch rows = dropOwnRepeats(batch);
      if (rows.size() == 0) {
        return true;
      }
      if (sequencer.turn() != morsel
          && rowsSetAside < (long) LEAD * worker.settings().morselSize()) {
        setAside.add(rows.copy());
        rowsSetAside += rows.size();
        return true;
      }
      sequencer.await(morsel, worker);
      admitSetAside();
      pushSetAside();
      wanted = wanted && worker.emit(() -> admit(rows, worker), next);
      return wanted;
    }

    private Batch dropOwnRepeats(Batch batch) {
      if (own == null) {
        return batch;
      }
      Batch unseen = own.unseen(batch, worker.scratch());
      ownRows += batch.size();
      if (!own.fits() || (own.size() >= TRIAL_SIZE && own.size() > 0.9 * (double) ownRows)) {
        own.release();
        own = null;
      }
      return unseen;
    }

    private void admitSetAside() {
      setAside.replaceAll(
          rows -> {
            int mark = worker.scratch().mark();
            Batch admitted = admit(rows, worker);
            Batch kept =
                admitted.size() == rows.size() || admitted.size() == 0 ? admitted : admitted.copy();
            worker.scratch().release(mark);
            return kept;
          });
    }

    private void pushSetAside() {
      for (Batch rows : setAside) {
        wanted = wanted && worker.emit(() -> rows, next);
      }
      setAside.clear();
      rowsSetAside = 0;
    }
  }
}
