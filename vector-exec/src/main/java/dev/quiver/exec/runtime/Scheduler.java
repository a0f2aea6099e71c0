package dev.quiver.exec.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Shares a database's threads among its queries.
 *
 * <p>A query always runs on the thread that called it, so a short one never queues behind a long
 * one. Its helpers are what is shared: with eight threads, a query alone has seven. When a second
 * query starts, four of those pause at the end of their morsels, and each query works on four
 * threads until one of them ends. A query that is waiting, as for its reader or for a lock, does
 * not count.
 */
public final class Scheduler {
  private final Set<QueryContext> queries = ConcurrentHashMap.newKeySet();

  /** Counts the query in until it is closed. */
  public void admit(QueryContext query) {
    queries.add(query);
    query.scheduleBy(this);
    query.onClose(() -> queries.remove(query));
  }

  /** How many helpers may work for the query at this moment. */
  int helpersFor(QueryContext query) {
    int threads = query.settings().threads();
    int working = 1;
    for (QueryContext other : queries) {
      if (other != query && other.isWorking() && ++working >= threads) {
        break;
      }
    }
    return Math.ceilDiv(threads, working) - 1;
  }
}
