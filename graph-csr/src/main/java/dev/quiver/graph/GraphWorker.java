package dev.quiver.graph;

/** What graph code needs from the thread that runs it. An instance belongs to one thread. */
public interface GraphWorker {
  /** One thread, which is never cancelled. */
  GraphWorker ALONE =
      new GraphWorker() {
        @Override
        public int threads() {
          return 1;
        }

        @Override
        public void parallel(int count, Task task) {
          for (int index = 0; index < count; index++) {
            task.run(index, this);
          }
        }

        @Override
        public void checkCancelled() {}
      };

  /** The most threads that {@link #parallel} may use. */
  int threads();

  /** Runs the tasks numbered below {@code count}, perhaps at the same time. */
  void parallel(int count, Task task);

  /** Throws if the result is no longer wanted. */
  void checkCancelled();

  /** A numbered piece of parallel work. */
  @FunctionalInterface
  interface Task {
    void run(int index, GraphWorker work);
  }

  /** Runs a task for each range of at most {@code width} of the numbers below {@code size}. */
  default void inStretches(int size, int width, RangeTask stretch) {
    parallel(
        Math.ceilDiv(size, width),
        (index, work) ->
            stretch.run(index * width, (int) Math.min(size, (index + 1L) * width), work));
  }

  /** A piece of parallel work on a range of numbers. */
  @FunctionalInterface
  interface RangeTask {
    void run(int from, int end, GraphWorker work);
  }

  /**
   * Has the action run once nothing that this work has opened or made will be read again, if that
   * is ever known.
   */
  default void atEnd(Runnable action) {}
}
