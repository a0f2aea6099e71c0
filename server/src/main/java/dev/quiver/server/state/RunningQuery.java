package dev.quiver.server.state;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.engine.Cancellation;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Internals;
import dev.quiver.engine.Queryable;
import dev.quiver.engine.QuiverException;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query from its admission until its rows are read or given up. */
public final class RunningQuery implements AutoCloseable {
  private final String id;
  private final @Nullable String user;
  private final QueryRequest request;
  private final Consumer<RunningQuery> onEnd;
  private final Cancellation cancellation = new Cancellation();
  private final Instant started = Instant.now();
  private final long startedNanos = System.nanoTime();
  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile @Nullable Cursor cursor;
  private volatile boolean cancelled;

  RunningQuery(
      String id, @Nullable String user, QueryRequest request, Consumer<RunningQuery> onEnd) {
    this.id = id;
    this.user = user;
    this.request = request;
    this.onEnd = onEnd;
  }

  /** The admission may refuse the query. It may have to plan it, which a kill must stop too. */
  void start(Consumer<Cancellation> admission) {
    StreamTransaction transaction = request.transaction();
    Queryable target =
        transaction == null ? request.served().database() : transaction.transaction();
    try {
      admission.accept(cancellation);
      cursor =
          target.query(
              request.aql(),
              request.bindValues(),
              request.options().withStream(request.streamed()).withCancellation(cancellation));
    } catch (RuntimeException | Error e) {
      end(
          e instanceof QuiverException failure
              ? failure.errorNumber()
              : ErrorCode.INTERNAL.number());
      throw e;
    }
    if (!request.streamed()) {
      end(0);
    }
  }

  public String id() {
    return id;
  }

  public QueryRequest request() {
    return request;
  }

  public Cursor cursor() {
    return requireNonNull(cursor);
  }

  /** Stops the query; whoever waits for it or reads it next gets error 1500. */
  public void cancel() {
    cancelled = true;
    cancellation.cancel();
    if (cursor != null && request.streamed()) {
      close();
    }
  }

  /** The query as {@code /_api/query/current} lists it. */
  public Attributes describe() {
    RequestFields properties = request.served().log().properties();
    String aql = request.aql();
    int length = (int) properties.amount("maxQueryStringLength", 0);
    Cursor result = cursor;
    Attributes description =
        Attributes.of("id", id)
            .put("database", request.served().name())
            .put("user", Objects.requireNonNullElse(user, ""))
            .put(
                "query",
                aql.length() <= length
                    ? aql
                    : aql.substring(0, length) + "... (" + (aql.length() - length) + ")")
            .put(
                "bindVars",
                properties.flag("trackBindVars", true)
                    ? ObjectValue.of(request.bindValues())
                    : ObjectValue.EMPTY)
            .put("started", started.truncatedTo(ChronoUnit.SECONDS).toString())
            .put("runTime", seconds())
            .put("state", cancelled ? "killed" : ended.get() ? "finished" : "executing")
            .put("stream", request.streamed());
    QueryContext context =
        result == null ? Internals.watched(cancellation) : Internals.execution(result).context();
    description
        .put("peakMemoryUsage", context == null ? 0 : context.memory().peak())
        .put("warnings", context == null ? 0 : context.warnings().size());
    try {
      // A query that has no context is still being planned, or could not be.
      PlannedQuery plan =
          context == null
              ? null
              : result == null ? request.plan() : Internals.execution(result).plan();
      return plan == null
          ? description
          : description
              .put("modificationQuery", !plan.collectionsWritten().isEmpty())
              .put(
                  "dataSources",
                  Stream.concat(plan.collectionsRead().stream(), plan.collectionsWritten().stream())
                      .distinct()
                      .sorted()
                      .toList());
    } catch (QuiverException droppedMeanwhile) {
      return description;
    }
  }

  @Override
  public void close() {
    end(cancelled ? ErrorCode.QUERY_KILLED.number() : 0);
    cursor().close();
  }

  private double seconds() {
    return (double) (System.nanoTime() - startedNanos) / 1e9;
  }

  private void end(int exitCode) {
    if (ended.compareAndSet(false, true)) {
      onEnd.accept(this);
      QueryLog log = request.served().log();
      if (log.isSlow(seconds(), request.streamed())) {
        log.add(describe().put("exitCode", exitCode).build());
      }
    }
  }
}
