package dev.quiver.graph;

import java.util.stream.IntStream;

/** Runs tasks on the common pool. */
public record Threads() implements GraphWorker {
  @Override
  public int threads() {
    return 3;
  }

  @Override
  public void parallel(int count, Task task) {
    IntStream.range(0, count).parallel().forEach(index -> task.run(index, this));
  }

  @Override
  public void checkCancelled() {}
}
