package dev.quiver.exec.runtime;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** What one plan node did, over all threads and runs. */
public final class OperatorProfile {
  /** Takes the records of a query that is not profiled. */
  public static final OperatorProfile NONE = new OperatorProfile();

  private final LongAdder rows = new LongAdder();
  private final LongAdder nanoseconds = new LongAdder();
  private final AtomicLong memory = new AtomicLong();
  private final Set<String> notes = ConcurrentHashMap.newKeySet();

  /** The operator, with its rows counted here and the time that it spends itself. */
  public Operator measure(Operator operator) {
    return Operator.of(
        operator.layout(),
        scope -> {
          OperatorProfile caller = scope.worker().switchTo(this);
          Pipeline pipeline = operator.open(scope);
          scope.worker().switchTo(caller);
          return pipeline.then(
              (worker, next) ->
                  batch -> {
                    rows.add(batch.size());
                    worker.switchTo(caller);
                    boolean more = next.accept(batch);
                    worker.switchTo(this);
                    return more;
                  });
        });
  }

  /** Records something that a reader of the profile should know, such as a row-by-row path. */
  public void note(String note) {
    if (this != NONE) {
      notes.add(note);
    }
  }

  public long rows() {
    return rows.sum();
  }

  /** The time spent in this node, summed over threads. */
  public long nanoseconds() {
    return nanoseconds.sum();
  }

  public long peakMemory() {
    return memory.get();
  }

  public List<String> notes() {
    return notes.stream().sorted().toList();
  }

  void addNanoseconds(long spent) {
    nanoseconds.add(spent);
  }

  void recordMemory(long bytes) {
    if (this != NONE) {
      memory.accumulateAndGet(bytes, Math::max);
    }
  }
}
