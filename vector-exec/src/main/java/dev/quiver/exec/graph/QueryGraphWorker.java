package dev.quiver.exec.graph;

import dev.quiver.exec.runtime.Worker;
import dev.quiver.graph.GraphWorker;

/** A query's thread, as graph code sees it. */
record QueryGraphWorker(Worker worker) implements GraphWorker {
  @Override
  public int threads() {
    return worker.settings().threads();
  }

  @Override
  public void parallel(int count, Task task) {
    worker.parallel(count, (index, other) -> task.run(index, new QueryGraphWorker(other)));
  }

  @Override
  public void checkCancelled() {
    worker.checkCancelled();
  }

  @Override
  public void atEnd(Runnable action) {
    worker.query().onClose(action);
  }
}
