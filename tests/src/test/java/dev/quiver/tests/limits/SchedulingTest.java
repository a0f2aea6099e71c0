package dev.quiver.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Helpers pause and go on as queries start and end, which must lose no rows and block no query. */
class SchedulingTest {
  private static final long ROWS = 600_000;
  private static final List<String> SUMS =
      List.of(
          "RETURN SUM(FOR i IN 1..%d RETURN i)",
          "RETURN SUM(FOR i IN 1..%d RETURN DISTINCT i)",
          "FOR i IN 1..%d COLLECT k = i * 1000003 AGGREGATE s = SUM(i) COLLECT AGGREGATE t = SUM(s)"
              + " RETURN t",
          "FOR i IN 1..%d SORT -i WINDOW {preceding: 1} AGGREGATE m = MIN(i) COLLECT AGGREGATE t ="
              + " SUM(m) RETURN t");

  @Test
  @Timeout(120)
  void queriesThatShareTheThreadsAllEnd() throws Exception {
    try (Database database = Database.inMemory(DatabaseOptions.defaults().withThreads(8));
        ExecutorService callers = Executors.newFixedThreadPool(3)) {
      List<Callable<List<Long>>> queries =
          IntStream.range(0, 4 * SUMS.size())
              .<Callable<List<Long>>>mapToObj(
                  number ->
                      () -> {
                        try (Cursor cursor =
                            database.query(SUMS.get(number % SUMS.size()).formatted(ROWS))) {
                          return cursor.toList(Long.class);
                        }
                      })
              .toList();
      for (Future<List<Long>> answer : callers.invokeAll(queries)) {
        assertThat(answer.get()).containsExactly(ROWS * (ROWS + 1) / 2);
      }
    }
  }
}
