package dev.quiver.exec.scan;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One thread's tests on the rows of a scan. It runs first those that drop the most rows for their
 * time, and leaves out a run-time filter that drops too few.
 */
final class AdaptiveScanConditions {
  private static final int BATCHES_PER_REVIEW = 8;
  private static final double USEFUL_PASS_RATE = 0.6;

  /** A test, which writes the positions that pass and gives their number. */
  interface Test {
    int select(Batch batch, int[] rows, Worker worker);
  }

  private static final class Stage {
    final Test test;
    final boolean optional;
    long tested;
    long passed;
    long nanoseconds;

    Stage(Test test, boolean optional) {
      this.test = test;
      this.optional = optional;
    }

    double costPerDroppedRow() {
      return (double) nanoseconds / (double) (tested - passed + 1);
    }
  }

  private final List<Stage> stages = new ArrayList<>();
  private int batches;

  void add(Test test, boolean optional) {
    stages.add(new Stage(test, optional));
  }

  /** The rows that pass every test. */
  Batch filter(Batch input, Worker worker) {
    Batch batch = input;
    for (int index = 0; index < stages.size() && batch.size() > 0; index++) {
      Stage stage = stages.get(index);
      long started = System.nanoTime();
      int[] rows = worker.scratch().ints(batch.size());
      int count = stage.test.select(batch, rows, worker);
      stage.nanoseconds += System.nanoTime() - started;
      stage.tested += batch.size();
      stage.passed += count;
      batch = count == batch.size() ? batch : batch.take(rows, count, worker.scratch());
    }
    if (++batches % BATCHES_PER_REVIEW == 0) {
      stages.removeIf(
          stage -> stage.optional && stage.passed > USEFUL_PASS_RATE * (double) stage.tested);
      stages.sort(Comparator.comparingDouble(Stage::costPerDroppedRow));
    }
    return batch;
  }
}
