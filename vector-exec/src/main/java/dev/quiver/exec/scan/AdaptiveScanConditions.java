package dev.quiver.exec.scan;

import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * One thread's tests on the rows of a scan. It runs first those that drop the most rows for their
 * time, and leaves out a dynamic filter that drops too few.
 *
 * <p>It orders whole tests by their totals, where {@code AdaptiveFilterOrder} orders the conjuncts
 * within one by their latest times. Ordered by that class, TPC-H query 5 on Parquet files took 5 to
 * 10 percent more CPU time.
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
    long nanoseconds;

    Stage(Test<B> test, boolean optional) {
      this.test = test;
      this.optional = optional;
    }

    double costPerDroppedRow() {
      return (double) nanoseconds / (double) (tested - passed + 1);
    }
  }

  private final List<Stage> stages = new ArrayList<>();
  private final ToIntFunction<B> sizes;
  private final Narrowing<B> narrowing;
  private int batches;

  AdaptiveScanConditions(ToIntFunction<B> sizes, Narrowing<B> narrowing) {
    this.sizes = sizes;
    this.narrowing = narrowing;
  }

  void add(Test<B> test, boolean optional) {
    stages.add(new Stage(test, optional));
  }

  /** The rows that pass every test. */
  B filter(B input, Worker worker) {
    B batch = input;
    int size = sizes.applyAsInt(batch);
    for (int index = 0; index < stages.size() && size > 0; index++) {
      Stage stage = stages.get(index);
      long started = System.nanoTime();
      int[] rows = worker.scratch().ints(size);
      int count = stage.test.select(batch, rows, worker);
      stage.nanoseconds += System.nanoTime() - started;
      stage.tested += size;
      stage.passed += count;
      batch = count == size ? batch : narrowing.take(batch, rows, count, worker.scratch());
      size = count;
    }
    if (++batches % BATCHES_PER_REVIEW == 0) {
      stages.removeIf(
          stage -> stage.optional && stage.passed > USEFUL_PASS_RATE * (double) stage.tested);
      stages.sort(Comparator.comparingDouble(Stage::costPerDroppedRow));
    }
    return batch;
  }
}
