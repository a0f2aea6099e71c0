package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.compile.PlanCompiler;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.TentativeScans;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.store.memory.DatabaseMemory;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A query that runs or has run, and its unread rows. The rows stay vectors of references, so a
 * document is assembled only when it is read.
 */
public final class Execution implements AutoCloseable {
  /** How many batches a streamed query may be ahead of its reader. */
  private static final int BATCHES_AHEAD = 8;

  private static final long WAIT_MILLISECONDS = 50;

  /** A view reports its progress after so many elements. */
  private static final int ELEMENTS_PER_REPORT = 256;

  /** A row that reports progress more often than this is large, and its time counts. */
  private static final int FREE_REPORTS = 128;

  /** Rows that wait to be read, and what they are charged. */
  private record Unread(Vector rows, long bytes) {}

  private final PlannedQuery plan;
  private final QueryContext context;
  private final Engine engine;
  private final boolean streamed;
  private final boolean counted;
  private final long started;
  private final Duration maxRuntime;
  private final @Nullable CancelSignal cancel;
  private final ValueMeter.Account readerAccount;
  private final RowViews.ElementReader elementReader = this::element;
  private final Deque<Unread> unread = new ArrayDeque<>();
  private long elementsRead;
  private long rowReports;
  private long rowStarted;
  private @Nullable Vector current;
  private int position;
  private long rowCount;
  private @Nullable Duration elapsed;
  private @Nullable RuntimeException failure;
  private boolean closed;
  private boolean exhausted;

  private Execution(
      PlannedQuery plan, QueryContext context, Engine engine, QuerySettings options, long started) {
    this.engine = engine;
    this.plan = plan;
    this.context = context;
    this.started = started;
    streamed = options.stream() && plan.collectionsWritten().isEmpty();
    counted = options.fullCount();
    maxRuntime = options.maxRuntime();
    cancel = options.cancel();
    // Beside the query's own budget, which is closed once the last row has been handed out.
    readerAccount =
        new ValueMeter.Account(
            engine
                .memory()
                .queries()
                .child(options.memoryLimit() > 0 ? options.memoryLimit() : Long.MAX_VALUE),
            this::reportProgress);
  }

  /** Takes over the context. Unless the query is streamed, it has run when this returns. */
  static Execution start(
      PlannedQuery plan, QueryContext context, Engine engine, QuerySettings options, long started) {
    Execution execution = new Execution(plan, context, engine, options, started);
    if (execution.streamed) {
      QueryThreads.start(execution::run);
    } else {
      execution.run();
      execution.throwFailure();
    }
    return execution;
  }

  public PlannedQuery plan() {
    return plan;
  }

  public QueryContext context() {
    return context;
  }

  /** The rows made so far, read or not. */
  public synchronized long rowCount() {
    return rowCount;
  }

  public synchronized Duration elapsed() {
    return elapsed == null ? Duration.ofNanos(System.nanoTime() - started) : elapsed;
  }

  /** Without a LIMIT to count before, it is the number of rows. */
  public OptionalLong fullCount() {
    return counted
        ? OptionalLong.of(
            Math.max(rowCount(), context.statistics().get(QueryStatistics.Counter.FULL_COUNT)))
        : OptionalLong.empty();
  }

  /** The next row, or nothing after the last, when this closes by itself. */
  public @Nullable Value next() {
    Value view = nextView();
    try (ValueMeter meter = new ValueMeter(readerAccount)) {
      return view == null ? null : RowViews.lasting(view, meter);
    }
  }

  /**
   * As {@link #next}, for a reader that is done with each row before it asks for another. Such a
   * view takes little memory however large the row is.
   */
  public synchronized @Nullable Value nextView() {
    Vector rows = advance();
    rowReports = 0;
    return rows == null ? null : RowViews.of(rows, position++, elementReader);
  }

  /**
   * The next rows as they are held, or nothing after the last. Not to be mixed with {@link #next}.
   */
  public synchronized @Nullable Vector nextBatch() {
    Vector rows = advance();
    current = null;
    return rows;
  }

  private synchronized Value element(Vector elements, int index) {
    if (closed) {
      throw cursorClosed();
    }
    if (++elementsRead % ELEMENTS_PER_REPORT == 0) {
      reportProgress();
    }
    return RowViews.of(elements, index, elementReader);
  }

  /** Who pays for what a reader makes of a row. */
  public ValueMeter.Account readerAccount() {
    return readerAccount;
  }

  /**
   * Tells that some tens of kilobytes of the current row have been read. A large row can be stopped
   * as its query could, and must fit in what that has left of {@code maxRuntime}.
   */
  public synchronized void reportProgress() {
    if (++rowReports <= FREE_REPORTS) {
      rowStarted = System.nanoTime();
    } else if (closed
        || Thread.currentThread().isInterrupted()
        || (cancel != null && cancel.isRaised())) {
      throw new AqlException(ErrorCode.QUERY_KILLED, "the query was cancelled");
    } else if (maxRuntime.isPositive()) {
      Duration used =
          elapsed == null ? elapsed() : elapsed.plusNanos(System.nanoTime() - rowStarted);
      if (used.compareTo(maxRuntime) > 0) {
        throw new AqlException(
            ErrorCode.QUERY_KILLED,
            "the query and the output of one large row took longer than its maxRuntime of "
                + (double) maxRuntime.toNanos() / 1e9
                + " s");
      }
    }
  }

  private static AqlException cursorClosed() {
    return new AqlException(ErrorCode.QUERY_KILLED, "the cursor was closed");
  }

  @Override
  public void close() {
    context.cancel();
    synchronized (this) {
      closed = true;
      current = null;
      unread.clear();
      notifyAll();
      if (elapsed != null) {
        context.close();
      }
    }
  }

  private @Nullable Vector advance() {
    if (current != null && position < current.size()) {
      return current;
    }
    while (unread.isEmpty() && elapsed == null && !closed) {
      await();
    }
    if (closed && !exhausted && failure == null) {
      throw cursorClosed();
    }
    Unread next = unread.poll();
    current = next == null ? null : next.rows();
    position = 0;
    if (next == null) {
      throwFailure();
      exhausted = true;
      close();
    } else {
      context.memory().release(next.bytes());
      notifyAll();
    }
    return current;
  }

  private synchronized void throwFailure() {
    if (failure != null) {
      close();
      throw failure;
    }
  }

  private void run() {
    RuntimeException failed = new AqlException(ErrorCode.INTERNAL, "the query ended unexpectedly");
    // Rows that wait to be read must not keep leases from being evicted.
    try (Foreground.Work _ = Foreground.enter(engine);
        DatabaseMemory.Use use = engine.memory().use()) {
      QueryThreads.withinLimits(
          () -> {
            // A write cannot be taken back, so its scans may not guess.
            if (!plan.collectionsWritten().isEmpty() || !runTentatively(use)) {
              runPlan(use);
            }
            return this;
          });
      failed = null;
    } catch (RuntimeException e) {
      failed = e;
    } finally {
      finish(failed);
    }
  }

  /** Gives false, with nothing shown, if a scan guessed wrongly; see {@link TentativeScans}. */
  private boolean runTentatively(DatabaseMemory.Use use) {
    TentativeScans scans = context.tentativeScans();
    scans.allow();
    try {
      runPlan(use);
    } catch (AqlException e) {
      if (e.code() == ErrorCode.QUERY_KILLED || scans.confirm()) {
        throw e;
      }
    }
    boolean right = scans.confirm();
    if (!right) {
      context.forgetRun();
    }
    return right;
  }

  private void runPlan(DatabaseMemory.Use use) {
    plan.warnings().forEach(warning -> context.warn(warning.code(), warning.message()));
    context.runMetered(
        () ->
            PlanCompiler.run(
                plan.root(),
                plan.result(),
                context,
                (batch, worker) -> context.tentativeScans().confirm() && add(batch, worker, use)));
  }

  private boolean add(Batch batch, Worker worker, DatabaseMemory.Use use) {
    Vector rows = Vectors.copy(batch.column(0));
    long bytes = Vectors.footprint(rows);
    context.memory().reserve(bytes, "the result, unless it is streamed,");
    synchronized (this) {
      if (streamed && unread.size() >= BATCHES_AHEAD) {
        awaitReader(worker, use);
      }
      unread.add(new Unread(rows, bytes));
      rowCount += rows.size();
      notifyAll();
    }
    return true;
  }

  /** A reader may stay away for long, while other queries need to evict each other's leases. */
  private void awaitReader(Worker worker, DatabaseMemory.Use use) {
    use.pause();
    try {
      while (unread.size() >= BATCHES_AHEAD) {
        worker.checkCancelled();
        await();
      }
    } finally {
      use.resume();
    }
  }

  private synchronized void finish(@Nullable RuntimeException failed) {
    failure = failed;
    elapsed = elapsed();
    notifyAll();
    if (closed) {
      close();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Each caller loops on its own condition.
  private void await() {
    try {
      wait(WAIT_MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
      throw new AqlException(ErrorCode.QUERY_KILLED, "the query was interrupted");
    }
  }
}
