package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.QuiverException;
import dev.quiver.server.state.OpenCursor.Batch;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The open cursors of a server, by the ids of their queries. */
public final class Cursors {
  private final int limit;
  private final Map<String, OpenCursor> open = new ConcurrentHashMap<>();

  Cursors(int limit) {
    this.limit = limit;
  }

  /** Reads a new cursor's first batch, and keeps the cursor if there is more. */
  public Batch begin(OpenCursor cursor) {
    try {
      Batch first = cursor.fetch(0);
      if (first.hasMore()) {
        keep(cursor, first);
      }
      return first;
    } catch (RuntimeException | Error e) {
      cursor.close();
      throw e;
    }
  }

  public OpenCursor get(ServedDatabase served, String id) {
    OpenCursor cursor = open.get(id);
    if (cursor == null || cursor.query().request().served() != served || cursor.hasExpired()) {
      throw new AqlException(ErrorCode.CURSOR_NOT_FOUND, "cursor not found");
    }
    return cursor;
  }

  /** The batch of this number, or with 0 the next. The cursor ends with its query's failure. */
  public Batch fetch(OpenCursor cursor, long number) {
    try {
      Batch batch = cursor.fetch(number);
      if (!batch.hasMore() && !cursor.settings().retry()) {
        close(cursor);
      }
      return batch;
    } catch (QuiverException | Error e) {
      close(cursor);
      throw e;
    }
  }

  public void close(OpenCursor cursor) {
    open.remove(cursor.query().id());
    cursor.close();
  }

  void expire() {
    open.values().stream().filter(OpenCursor::hasExpired).forEach(this::close);
  }

  void closeAll(Predicate<ServedDatabase> which) {
    open.values().stream()
        .filter(cursor -> which.test(cursor.query().request().served()))
        .forEach(this::close);
  }

  /** A query that has written is never refused: its client would think that it had not. */
  private synchronized void keep(OpenCursor cursor, Batch first) {
    if (open.size() >= limit && cursor.query().cursor().statistics().writesExecuted() == 0) {
      first.rows().close();
      throw ServerLimits.reached(
          limit, "open cursors", "read cursors to their end, or delete them");
    }
    open.put(cursor.query().id(), cursor);
  }
}
