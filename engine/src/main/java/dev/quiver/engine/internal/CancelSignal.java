package dev.quiver.engine.internal;

import dev.quiver.exec.runtime.QueryContext;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Cancels a set of running queries, and those that join it afterwards. */
public final class CancelSignal {
  private final Set<QueryContext> queries = ConcurrentHashMap.newKeySet();
  private volatile boolean raised;

  public void raise() {
    raised = true;
    queries.forEach(QueryContext::cancel);
  }

  public boolean isRaised() {
    return raised;
  }

  /** One of the queries that it would cancel, if there is any. */
  public @Nullable QueryContext watched() {
    return queries.stream().findAny().orElse(null);
  }

  void watch(QueryContext query) {
    queries.add(query);
    query.onClose(() -> queries.remove(query));
    if (raised) {
      query.cancel();
    }
  }
}
