package dev.quiver.server.state;

import dev.quiver.engine.Cancellation;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Admits queries, and knows those that run. */
public final class QueryRegistry {
  private final int limit;
  private final boolean readOnly;
  private final @Nullable String user;
  private final Supplier<String> ids;
  private final Semaphore turns;
  private final Set<RunningQuery> running = ConcurrentHashMap.newKeySet();

  QueryRegistry(int limit, boolean readOnly, @Nullable String user, Supplier<String> ids) {
    this.limit = limit;
    this.readOnly = readOnly;
    this.user = user;
    this.ids = ids;
    turns = new Semaphore(limit);
  }

  /** Runs a query to its end, or if it is streamed, starts it. The caller closes it. */
  public RunningQuery start(QueryRequest request) {
    return inTurn(
        () -> {
          RunningQuery query = new RunningQuery(ids.get(), user, request, running::remove);
          running.add(query);
          query.start(cancellation -> checkAllowed(request, cancellation));
          return query;
        });
  }

  /** Does work that counts as a running query, or refuses it at once. */
  public <T> T inTurn(Supplier<T> work) {
    if (!turns.tryAcquire()) {
      throw ServerLimits.reached(limit, "concurrent queries", "try again");
    }
    try {
      return work.get();
    } finally {
      turns.release();
    }
  }

  /** The queries of some databases, oldest first. A streamed one runs until its cursor ends. */
  public List<RunningQuery> running(Predicate<ServedDatabase> which) {
    return running.stream()
        .filter(query -> which.test(query.request().served()))
        .sorted(Comparator.comparing(RunningQuery::id))
        .toList();
  }

  private void checkAllowed(QueryRequest request, Cancellation cancellation) {
    if (readOnly && !request.plan(cancellation).collectionsWritten().isEmpty()) {
      throw ServerState.readOnlyFailure();
    }
    StreamTransaction transaction = request.transaction();
    if (transaction != null && transaction.restrictsReads()) {
      request.plan(cancellation).collectionsRead().forEach(transaction::checkRead);
    }
  }
}
