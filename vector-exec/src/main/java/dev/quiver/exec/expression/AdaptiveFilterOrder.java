package dev.quiver.exec.expression;

import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Orders the tests of a filter by the measured time that each takes to drop a row.
 *
 * <p>If {@code d.text LIKE "%x%"} takes 80 µs to drop 4,000 rows of a batch and {@code d.n < 5}
 * takes 2 µs to drop 1,000, a dropped row costs 20 ns by the first and 2 ns by the second, which
 * therefore moves to the front.
 */
final class AdaptiveFilterOrder {
  private static final int SAMPLE_INTERVAL = 32;

  /**
   * What is left of a measurement at each later one; early ones are of code that is not compiled
   * yet.
   */
  private static final double DECAY = 0.7;

  private final double[] nanoseconds;
  private final double[] dropped;
  private final AtomicInteger batches = new AtomicInteger();
  private volatile int[] current;

  AdaptiveFilterOrder(int count) {
    nanoseconds = new double[count];
    dropped = new double[count];
    current = Gather.sequence(0, count, Scratch.HEAP);
  }

  int[] current() {
    return current;
  }

  /** The first batches are left out, as they pay for lookup tables. */
  boolean wantsSample() {
    return batches.incrementAndGet() % SAMPLE_INTERVAL == 4;
  }

  synchronized void record(int conjunct, int droppedRows, long spent) {
    nanoseconds[conjunct] = nanoseconds[conjunct] * DECAY + (double) spent;
    dropped[conjunct] = dropped[conjunct] * DECAY + droppedRows;
  }

  /**
   * One pass of a bubble sort from the back, which is linear and brings the best conjunct to the
   * front.
   */
  synchronized void revise() {
    int[] next = current.clone();
    for (int step = next.length - 1; step > 0; step--) {
      int later = next[step];
      if (nanoseconds[later] > 0 && price(later) < price(next[step - 1])) {
        next[step] = next[step - 1];
        next[step - 1] = later;
      }
    }
    current = next;
  }

  private double price(int conjunct) {
    return nanoseconds[conjunct] / (dropped[conjunct] + 1);
  }
}
