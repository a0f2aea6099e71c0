package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.QuiverException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One engine's answer to one query, and its times in milliseconds.
 *
 * @param warm the median of the later half of the runs
 */
record Timing(double first, double warm, List<JsonNode> rows) {
  /** A query is not run again once it has taken this long in all. */
  private static final double ENOUGH_MILLISECONDS = 2500;

  private static final double TOLERANCE = 1e-7;

  static Timing measure(Contender contender, String query, int runs) throws Exception {
    Contender.Answer first = contender.run(query);
    List<Double> times = new ArrayList<>(List.of(first.milliseconds()));
    for (double spent = first.milliseconds();
        times.size() < runs && (times.size() < 2 || spent < ENOUGH_MILLISECONDS);
        spent += times.getLast()) {
      times.add(contender.run(query).milliseconds());
    }
    List<Double> later = times.subList(times.size() / 2, times.size()).stream().sorted().toList();
    return new Timing(
        first.milliseconds(),
        (later.get(later.size() / 2) + later.get((later.size() - 1) / 2)) / 2,
        first.rows());
  }

  /** Times a few runs, and sorts the rows. A query that reaches a limit takes forever. */
  static Timing inAnyOrder(Database database, String query, double seconds) throws Exception {
    QueryOptions limited =
        QueryOptions.defaults().withMaxRuntime(Duration.ofMillis((long) (seconds * 1000)));
    try {
      Timing timing = measure(text -> Contender.Answer.of(database, text, limited), query, 4);
      return new Timing(
          timing.first,
          timing.warm,
          timing.rows.stream().sorted(Comparator.comparing(JsonNode::toString)).toList());
    } catch (QuiverException e) {
      if (e.errorNumber() != ErrorCode.QUERY_KILLED.number()
          && e.errorNumber() != ErrorCode.RESOURCE_LIMIT.number()) {
        throw e;
      }
      return new Timing(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, List.of());
    }
  }

  /** How this answer differs from another, if it does. */
  Optional<String> difference(Timing other) {
    if (rows.size() != other.rows.size()) {
      return Optional.of(rows.size() + " rows against " + other.rows.size());
    }
    return IntStream.range(0, rows.size())
        .filter(row -> !agree(rows.get(row), other.rows.get(row)))
        .mapToObj(
            row -> "row " + (row + 1) + " is " + rows.get(row) + " against " + other.rows.get(row))
        .findFirst();
  }

  private static boolean agree(JsonNode left, JsonNode right) {
    if (left.isNumber() && right.isNumber()) {
      return Math.abs(left.asDouble() - right.asDouble())
          <= TOLERANCE * Math.max(Math.abs(left.asDouble()), Math.abs(right.asDouble()));
    }
    if (left.isArray() && right.isArray()) {
      return left.size() == right.size()
          && IntStream.range(0, left.size())
              .allMatch(index -> agree(left.get(index), right.get(index)));
    }
    return left.equals(right);
  }
}
