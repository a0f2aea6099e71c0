package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Something that a query computes at most once, on first need, and keeps until it ends. */
public final class QueryLazy<T> {
  private final Function<ExecutionScope, T> maker;
  private volatile @Nullable T value;

  public QueryLazy(Function<ExecutionScope, T> maker) {
    this.maker = maker;
  }

  public T get(Worker worker) {
    T known = value;
    return known != null ? known : make(worker);
  }

  private synchronized T make(Worker worker) {
    T known = value;
    if (known != null) {
      return known;
    }
    QueryContext query = worker.query();
    ExecutionScope scope = new ExecutionScope(worker, Batch.UNIT);
    query.onClose(scope::close);
    // The query's other threads are about to wait here, so new ones may work in their place.
    int borrowed = query.settings().threads() - 1 - query.spareThreads();
    query.addThreads(borrowed);
    try {
      T made = maker.apply(scope);
      value = made;
      return made;
    } finally {
      query.addThreads(-borrowed);
    }
  }
}
