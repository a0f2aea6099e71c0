package dev.quiver.exec.scan;

import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.expression.AdaptiveFilterOrder;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * One thread's tests on the rows of a scan. It runs them in an {@link AdaptiveFilterOrder}, and
 * abandons a dynamic filter that drops too few.
 *
 * @param <B> the form in which the scan holds a batch
 */
final class AdaptiveScanConditions<B> {
  private static final int BATCHES_PER_REVIEW = 8;
  private static final double USEFUL_PASS_RATE = 0.6;

  /** A test, which writes the positions that pass and gives their number. */
  interface Test<B> {
    int select(B batch, int[] rows, Worker worker);
  }

  /** Gives the rows of a batch at some positions. */
  interface Narrowing<B> {
    B take(B batch, int[] rows, int count, Scratch scratch);
  }

  private final class Stage {
    final Test<B> test;
    final boolean optional;
    long tested;
    long passed;
    boolean abandoned;

    /** These two count from the last review. */
    int dropped;

    long nanoseconds;

    Stage(Test<B> test, boolean optional) {
      this.test = test;
      this.optional = optional;
    }
  }

  private final List<Stage> stages = new ArrayList<>();
  private final ToIntFunction<B> sizes;
  private final Narrowing<B> narrowing;
  private AdaptiveFilterOrder order = new AdaptiveFilterOrder(0);
  private int batches;

  AdaptiveScanConditions(ToIntFunction<B> sizes, Narrowing<B> narrowing) {
    this.sizes = sizes;
    this.narrowing = narrowing;
  }

  void add(Test<B> test, boolean optional) {
    stages.add(new Stage(test, optional));
    order = new AdaptiveFilterOrder(stages.size());
  }

  /** The rows that pass every test. */
  B filter(B input, Worker worker) {
    B batch = input;
    int size = sizes.applyAsInt(batch);
    for (int index : order.current()) {
      Stage stage = stages.get(index);
      if (stage.abandoned || size == 0) {
        continue;
      }
      long started = System.nanoTime();
      int[] rows = worker.scratch().ints(size);
      int count = stage.test.select(batch, rows, worker);
      stage.nanoseconds += System.nanoTime() - started;
      stage.tested += size;
      stage.passed += count;
      stage.dropped += size - count;
      batch = count == size ? batch : narrowing.take(batch, rows, count, worker.scratch());
      size = count;
    }
    if (++batches % BATCHES_PER_REVIEW == 0) {
      review();
    }
    return batch;
  }

  private void review() {
    for (int index = 0; index < stages.size(); index++) {
      Stage stage = stages.get(index);
      stage.abandoned = stage.optional && stage.passed > USEFUL_PASS_RATE * (double) stage.tested;
      order.record(index, stage.dropped, stage.nanoseconds);
      stage.dropped = 0;
      stage.nanoseconds = 0;
    }
    // A revision places one test, and a scan has few enough to place them all.
    stages.forEach(_ -> order.revise());
  }
}
