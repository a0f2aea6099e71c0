package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that a server keeps between requests, and the thread that frees what clients abandon. */
public final class ServerState implements AutoCloseable {
  private static final long SWEEP_MILLISECONDS = 250;

  private final boolean readOnly;
  private final ServerLimits limits;
  private final Databases databases;
  private final QueryRegistry queries;
  private final Cursors cursors;
  private final Transactions transactions;
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("quiver-expiry").daemon().factory());

  public ServerState(
      Database system,
      @Nullable Path directory,
      boolean readOnly,
      @Nullable String user,
      ServerLimits limits) {
    this.readOnly = readOnly;
    this.limits = limits;
    // Ids start at the time, so that one from before a restart names nothing after it.
    AtomicLong ids = new AtomicLong(System.currentTimeMillis() * 1000);
    Supplier<String> nextId = () -> Long.toString(ids.incrementAndGet());
    if (user != null) {
      Internals.engine(system).setUser(user);
    }
    databases = new Databases(system, directory);
    queries = new QueryRegistry(limits.queries(), readOnly, user, nextId);
    cursors = new Cursors(limits.cursors());
    transactions = new Transactions(limits, nextId);
    Future<?> _ =
        sweeper.scheduleWithFixedDelay(
            this::sweep, SWEEP_MILLISECONDS, SWEEP_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  public ServerLimits limits() {
    return limits;
  }

  public Databases databases() {
    return databases;
  }

  public QueryRegistry queries() {
    return queries;
  }

  public Cursors cursors() {
    return cursors;
  }

  public Transactions transactions() {
    return transactions;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public void checkWritable() {
    if (readOnly) {
      throw readOnlyFailure();
    }
  }

  static AqlException readOnlyFailure() {
    return new AqlException(ErrorCode.FORBIDDEN, "the server is read-only");
  }

  /** Drops a database, and ends what its clients had begun. */
  public void drop(String name) {
    databases.drop(name, dropped -> end(dropped::equals));
  }

  /** Ends all queries, cursors and transactions, and with them all waiting for their locks. */
  public void cancelAll() {
    end(_ -> true);
  }

  @Override
  public void close() {
    sweeper.shutdown();
    cancelAll();
    databases.close();
  }

  private void end(Predicate<ServedDatabase> which) {
    queries.running(which).forEach(RunningQuery::cancel);
    cursors.closeAll(which);
    transactions.abortAll(which);
  }

  private void sweep() {
    try {
      cursors.expire();
      transactions.expire();
    } catch (RuntimeException | OutOfMemoryError e) {
      // A task that throws is never run again.
      System.getLogger("dev.quiver")
          .log(System.Logger.Level.WARNING, "cannot free what has expired", e);
    }
  }
}
