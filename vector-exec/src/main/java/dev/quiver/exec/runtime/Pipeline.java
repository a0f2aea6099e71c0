package dev.quiver.exec.runtime;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A source and the steps after it, which runs when it is drained into sinks. */
public final class Pipeline {
  private final MorselSource source;
  private final OperatorProfile sourceProfile;
  private final @Nullable Link last;

  private record Link(PipelineStep step, @Nullable Link previous) {}

  private Pipeline(MorselSource source, OperatorProfile sourceProfile, @Nullable Link last) {
    this.source = source;
    this.sourceProfile = sourceProfile;
    this.last = last;
  }

  public static Pipeline from(MorselSource source, ExecutionScope scope) {
    return new Pipeline(source, scope.worker().profile(), null);
  }

  /** A pipeline of lasting batches of any size. */
  public static Pipeline from(List<Batch> batches, ExecutionScope scope) {
    return from(MorselSource.of(batches, scope.query().settings().morselSize()), scope);
  }

  public Pipeline then(PipelineStep step) {
    return new Pipeline(source, sourceProfile, new Link(step, last));
  }

  public int morselCount() {
    return source.morselCount();
  }

  /**
   * Runs to the end, with a sink for each thread that takes part (at least one), and gives them.
   */
  public <S extends Sink> List<S> drain(ExecutionScope scope, Function<Worker, S> sinks) {
    List<S> made = Collections.synchronizedList(new ArrayList<>());
    AtomicInteger next = new AtomicInteger();
    TaskGroup.run(
        scope.worker(),
        morselCount(),
        (worker, tasks) -> {
          S sink = sinks.apply(worker);
          made.add(sink);
          BatchConsumer head = connect(worker, sink);
          for (int morsel = next.getAndIncrement();
              morsel < morselCount();
              morsel = next.getAndIncrement()) {
            sink.begin(morsel);
            if (!read(morsel, worker, head)) {
              next.set(morselCount());
            }
            tasks.keepToShare(worker);
          }
          sink.finish();
        });
    return made;
  }

  /**
   * Runs on all threads but hands the batches over one at a time and in order, until the consumer
   * gives false. Threads run only a little ahead of it, and their failures count only if it gets as
   * far as they did.
   */
  public void drainInOrder(ExecutionScope scope, OrderedConsumer consumer) {
    new OrderedDrain(this, consumer).run(scope);
  }

  /** Runs to the end and gives lasting copies of the batches, in order, charged to the budget. */
  public List<Batch> collect(ExecutionScope scope, MemoryBudget memory, String purpose) {
    record Numbered(int morsel, Batch batch) {}
    List<Numbered> collected = Collections.synchronizedList(new ArrayList<>());
    drain(
        scope,
        _ ->
            new Sink() {
              private int morsel;

              @Override
              public void begin(int number) {
                morsel = number;
              }

              @Override
              public boolean accept(Batch batch) {
                Batch copy = batch.copy();
                memory.reserve(copy.footprint(), purpose);
                collected.add(new Numbered(morsel, copy));
                return true;
              }
            });
    collected.sort(Comparator.comparingInt(Numbered::morsel));
    return collected.stream().map(Numbered::batch).toList();
  }

  /** Makes one thread's steps, for an operator that reads the morsels itself. */
  public BatchConsumer connect(Worker worker, BatchConsumer end) {
    BatchConsumer head = end;
    for (Link link = last; link != null; link = link.previous()) {
      head = link.step().open(worker, head);
    }
    return head;
  }

  /** Pushes one morsel into what {@link #connect} gave. */
  public boolean read(int morsel, Worker worker, BatchConsumer head) {
    OperatorProfile outer = worker.switchTo(sourceProfile);
    int mark = worker.scratch().mark();
    try {
      worker.checkCancelled();
      return source.read(morsel, worker, head);
    } finally {
      worker.scratch().release(mark);
      worker.switchTo(outer);
    }
  }
}
