package dev.quiver.exec.runtime;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import java.util.ArrayList;
import java.util.List;

/** One run of a query, or of a subquery's body, and the memory and files that it holds. */
public final class ExecutionScope implements AutoCloseable {
  private final Worker worker;
  private final Batch outer;
  private final List<Runnable> cleanups = new ArrayList<>(0);

  public ExecutionScope(Worker worker, Batch outer) {
    this.worker = worker;
    this.outer = outer;
  }

  /** The thread that opens the operators. Steps, sinks and tasks get their own. */
  public Worker worker() {
    return worker;
  }

  public QueryContext query() {
    return worker.query();
  }

  /** The subquery's arguments for each outer row; for the query itself, one empty row. */
  public Batch outer() {
    return outer;
  }

  /** A budget for one operator's state, given back at the latest when this run ends. */
  public MemoryBudget memory(OperatorProfile profile) {
    MemoryBudget budget = query().memory().child();
    onClose(
        () -> {
          profile.recordMemory(budget.peak());
          budget.close();
        });
    return budget;
  }

  /** Has something done when this run ends, however it ends. Safe for many threads. */
  public synchronized void onClose(Runnable cleanup) {
    cleanups.add(cleanup);
  }

  @Override
  public synchronized void close() {
    cleanups.reversed().forEach(Runnable::run);
    cleanups.clear();
  }
}
