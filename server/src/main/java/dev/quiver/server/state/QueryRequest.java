package dev.quiver.server.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cancellation;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.frontend.PlannedQuery;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A query that a client wants run.
 *
 * @param streamed whether it runs only as its rows are read
 */
public record QueryRequest(
    ServedDatabase served,
    @Nullable StreamTransaction transaction,
    String aql,
    Map<String, Value> bindValues,
    QueryOptions options,
    boolean streamed) {
  public PlannedQuery plan() {
    return plan(new Cancellation());
  }

  PlannedQuery plan(Cancellation cancellation) {
    try {
      return served
          .engine()
          .explain(aql, bindValues, Internals.settings(options.withCancellation(cancellation)));
    } catch (AqlException failure) {
      throw Internals.failure(failure, aql);
    }
  }
}
