package dev.quiver.exec.runtime;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.vector.Batch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs morsels in parallel and delivers their rows in order. The thread with the earliest
 * unfinished morsel delivers directly; the others set their rows aside, up to a bound, and then
 * wait.
 *
 * <p>If morsel 1 ends while morsel 0 is at work, its rows are set aside and its thread goes on to
 * morsel 2. The thread of morsel 0 delivers them after its own.
 */
final class OrderedDrain {
  /**
   * How many morsels' worth of rows a thread may set aside, and how many morsels it may lead by.
   */
  private static final int LEAD = 8;

  private record Outcome(List<Batch> batches, @Nullable AqlException failure) {}

  private final Pipeline pipeline;
  private final OrderedConsumer consumer;
  private final AtomicInteger next = new AtomicInteger();
  private final Map<Integer, Outcome> setAside = new HashMap<>();

  /** A morsel passes when it is wholly delivered. */
  private final MorselSequencer sequencer = new MorselSequencer();

  OrderedDrain(Pipeline pipeline, OrderedConsumer consumer) {
    this.pipeline = pipeline;
    this.consumer = consumer;
  }

  void run(ExecutionScope scope) {
    TaskGroup.run(
        scope.worker(),
        pipeline.morselCount(),
        (worker, tasks) -> new LocalBuffer(worker, tasks).work());
  }

  /** One thread's part. */
  private final class LocalBuffer implements BatchConsumer {
    private final Worker worker;
    private final TaskGroup tasks;
    private List<Batch> batches = new ArrayList<>();
    private long rows;
    private int morsel;

    LocalBuffer(Worker worker, TaskGroup tasks) {
      this.worker = worker;
      this.tasks = tasks;
    }

    void work() {
      BatchConsumer head = pipeline.connect(worker, this);
      int lead = LEAD * worker.settings().threads();
      while ((morsel = next.getAndIncrement()) < pipeline.morselCount()) {
        sequencer.await(morsel - lead, worker);
        try {
          if (!pipeline.read(morsel, worker, head)) {
            sequencer.await(morsel, worker);
            deliver(batches);
            tasks.stop();
            return;
          }
        } catch (AqlException failure) {
          if (sequencer.turn() == morsel && batches.isEmpty()) {
            throw failure;
          }
          complete(new Outcome(batches, failure));
          return;
        }
        complete(new Outcome(batches, null));
        tasks.keepToShare(worker);
      }
    }

    @Override
    public boolean accept(Batch batch) {
      if (sequencer.turn() != morsel && rows < (long) LEAD * worker.settings().morselSize()) {
        batches.add(batch.copy());
        rows += batch.size();
        return true;
      }
      sequencer.await(morsel, worker);
      if (!batches.isEmpty()) {
        List<Batch> earlier = batches;
        batches = new ArrayList<>();
        deliver(earlier);
      }
      return consumer.accept(batch, worker);
    }

    /** Sets the morsel aside, or if it is its turn, delivers it and the finished ones after it. */
    private void complete(Outcome own) {
      batches = new ArrayList<>();
      rows = 0;
      synchronized (setAside) {
        if (sequencer.turn() != morsel) {
          setAside.put(morsel, own);
          return;
        }
      }
      for (Outcome outcome = own; outcome != null; ) {
        deliver(outcome.batches());
        if (outcome.failure() != null) {
          throw outcome.failure();
        }
        synchronized (setAside) {
          int delivered = sequencer.turn();
          outcome = setAside.remove(delivered + 1);
          sequencer.pass(delivered);
        }
      }
    }

    private void deliver(List<Batch> ready) {
      for (Batch batch : ready) {
        if (!worker.emit(() -> batch, each -> consumer.accept(each, worker))) {
          tasks.stop();
          worker.checkCancelled();
        }
      }
    }
  }
}
