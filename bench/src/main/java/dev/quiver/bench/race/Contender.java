package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.engine.Database;
import dev.quiver.engine.QueryOptions;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** An engine in a race, with a workload's data loaded. */
interface Contender {
  /** The rows, each an array, and how long it took to get them. */
  record Answer(List<JsonNode> rows, double milliseconds) {
    static Answer of(Database database, String query) {
      return of(database, query, QueryOptions.defaults());
    }

    static Answer of(Database database, String query, QueryOptions options) {
      long started = System.nanoTime();
      List<JsonNode> rows = database.query(query, Map.of(), options).toList();
      return new Answer(rows, (System.nanoTime() - started) / 1e6);
    }
  }

  Answer run(String query) throws IOException, SQLException;

  /** Ends the engine, unless it belongs to the caller. */
  default void close() throws IOException {}
}
