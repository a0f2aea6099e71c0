package dev.quiver.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options of a query, and the statistics that it gives. */
@Timeout(60)
class QueryOptionsTest {
  private static final QueryOptions DEFAULTS = QueryOptions.defaults();
  private static final String ENDLESS = "FOR i IN 1..1e15 FILTER i % 7 == 9 RETURN i";

  private final Database database = Database.inMemory();

  @BeforeEach
  void fill() {
    try (Appender appender = database.appender("c")) {
      IntStream.range(0, 5000)
          .forEach(
              index ->
                  appender.append(Map.of("_key", "k" + index, "n", index, "digit", index % 10)));
      appender.commit();
    }
  }

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FOR d IN c FILTER d.digit == 1 LIMIT 3 RETURN d                                    | 3 | 500
          FOR d IN c SORT d.n LIMIT 4998, 10 RETURN d                                        | 2 | 5000
          FOR d IN c LIMIT 1 FOR e IN c FILTER e.n < 0 AND e.n == d.n RETURN d               | 0 | 5000
          FOR d IN c LIMIT 1 FILTER false RETURN d                                           | 0 | 5000
          FOR d IN c LIMIT 0 RETURN d                                                        | 0 | 5000
          FOR d IN c LIMIT 100 FILTER d.n >= 0 LIMIT 2 RETURN d                              | 2 | 100
          FOR d IN c COLLECT digit = d.digit LIMIT 1 RETURN digit                            | 1 | 10
          FOR d IN c FOR e IN c FILTER d.n == e.digit LIMIT 1 RETURN e                       | 1 | 5000
          FOR d IN c LET s = (FOR e IN c FILTER e.n == d.n RETURN e) LIMIT 1 RETURN s        | 1 | 5000
          FOR i IN 1..4 RETURN (FOR d IN c LIMIT 2 RETURN d)                                 | 4 | 4
          FOR i IN 1..2 LIMIT 5 FOR j IN 1..3 RETURN j                                       | 6 | 6
          """)
  void fullCountIsOfTheLastOuterLimit(String query, int rows, long fullCount) {
    Cursor cursor = run(query, DEFAULTS.withFullCount(true));
    assertThat(cursor.toList()).hasSize(rows);
    assertThat(cursor.statistics().fullCount()).hasValue(fullCount);
    assertThat(run(query, DEFAULTS).statistics().fullCount()).isEmpty();
  }

  @Test
  void warningsAreKeptUpToTheirLimit() {
    String query = "FOR d IN c RETURN d.n / d.digit";
    assertThat(run(query, DEFAULTS).warnings())
        .hasSize(10)
        .allMatch(warning -> warning.code() == 1562);
    assertThat(run(query, DEFAULTS.withMaxWarningCount(0)).warnings()).isEmpty();
    assertThat(run(query, DEFAULTS.withMaxWarningCount(9999)).warnings()).hasSize(500);
  }

  @Test
  void anAggregateWarnsOnceForARow() {
    // Computed keys are condensed only where there are several morsels.
    run("FOR n IN 5000..139999 INSERT {n, digit: n % 10 + 0.5} INTO c", DEFAULTS).close();
    String query =
        "FOR d IN c COLLECT k = CONCAT(d.digit, 'a') AGGREGATE s = SUM(1 / (d.n - 5000)) RETURN s";
    assertThat(run(query, DEFAULTS).warnings()).hasSize(1);
  }

  @Test
  void aWarningFailsEvenIfNoneIsKept() {
    QueryOptions strict = DEFAULTS.withFailOnWarning(true).withMaxWarningCount(0);
    assertFails(1562, () -> run("FOR d IN c RETURN d.n / d.digit", strict));
    assertFails(1539, () -> run("FOR d IN c OPTIONS {unknown: 1} RETURN d", strict));
    assertThat(
            run("FOR d IN c FILTER d.digit != 0 FILTER 9 / d.digit == 1 RETURN d", strict).toList())
        .hasSize(500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ENDLESS,
        "RETURN SLEEP(1000)",
        "FOR a IN c FOR b IN c FOR d IN c FILTER a.n + b.n + d.n < 0 RETURN 1",
        "FOR a IN c RETURN COUNT(FOR i IN a.n..1e15 FILTER i < 0 RETURN 1)",
        "FOR i IN 1..1e15 COLLECT k = i % 10 WITH COUNT INTO n RETURN n",
        "FOR i IN 1..1e15 SORT i % 10 LIMIT 1 RETURN i",
        "LET r = 1..9999 RETURN SUM(r[* RETURN SUM(CURRENT > 0 ? r[* RETURN SUM((CURRENT..CURRENT +"
            + " 99)[* RETURN CURRENT + RAND()])] : [])])"
      })
  void maxRuntimeEndsEveryKindOfLoop(String query) {
    assertFails(1500, () -> run(query, DEFAULTS.withMaxRuntime(Duration.ofMillis(30))));
    assertThat(Internals.engine(database).memory().queries().used()).isZero();
  }

  @Test
  void anotherThreadCancels() throws InterruptedException {
    Cancellation cancellation = new Cancellation();
    QueryOptions options = DEFAULTS.withCancellation(cancellation);
    CompletableFuture<Cursor> running = started(options);
    cancellation.cancel();
    assertKilled(running);
    assertFails(1500, () -> run("RETURN 1", options));
    assertThat(run("RETURN 1", DEFAULTS).toList()).hasSize(1);
  }

  @Test
  void closingTheDatabaseCancels() throws InterruptedException {
    CompletableFuture<Cursor> running = started(DEFAULTS);
    database.close();
    assertKilled(running);
  }

  @Test
  void aStreamRunsOnlyAsItIsRead() {
    try (Cursor cursor =
        run("FOR i IN 1..1e15 RETURN i", DEFAULTS.withStream(true).withMemoryLimit(32 << 20))) {
      assertThat(cursor.stream(Long.class).skip(100_000).findFirst()).contains(100_001L);
    }
    assertFails(32, () -> run("FOR i IN 1..1e15 RETURN i", DEFAULTS.withMemoryLimit(4 << 20)));
  }

  @Test
  void aStreamKeepsItsSnapshot() {
    try (Cursor cursor = run("FOR d IN c FOR i IN 1..20 RETURN d.n", DEFAULTS.withStream(true))) {
      database.catalog().dropCollection("c");
      assertThat(cursor.stream().count()).isEqualTo(100_000);
    }
  }

  @Test
  void aStreamFailsWhereItMeetsTheError() {
    try (Cursor cursor =
        run("FOR i IN 1..1e7 RETURN ASSERT(i < 1e6, 'late')", DEFAULTS.withStream(true))) {
      assertFails(1593, () -> cursor.forEach(row -> assertThat(row.booleanValue()).isTrue()));
    }
  }

  @Test
  void statisticsCountWhatWasRead() {
    Statistics scan =
        run("FOR d IN c FILTER d.digit == 3 SORT -d.n RETURN d", DEFAULTS).statistics();
    assertThat(List.of(scan.scannedFull(), scan.scannedIndex(), scan.filtered()))
        .containsExactly(5000L, 0L, 4500L);
    assertThat(scan.peakMemory()).isPositive();
    assertThat(scan.executionTime()).isPositive();
    Statistics lookup =
        run("FOR d IN c FILTER d._key IN ['k1', 'k2', 'none'] FILTER d.n > 1 RETURN d", DEFAULTS)
            .statistics();
    assertThat(List.of(lookup.scannedFull(), lookup.scannedIndex(), lookup.filtered()))
        .containsExactly(0L, 2L, 1L);
  }

  private CompletableFuture<Cursor> started(QueryOptions options) throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(1);
    database
        .catalog()
        .createFunction(
            "test::begin",
            false,
            _ -> {
              begun.countDown();
              return null;
            });
    CompletableFuture<Cursor> running =
        CompletableFuture.supplyAsync(
            () -> run("LET begun = test::begin() " + ENDLESS, options),
            task -> new Thread(task).start());
    begun.await();
    return running;
  }

  private static void assertKilled(CompletableFuture<Cursor> running) {
    assertThatThrownBy(running::join).cause().hasMessageStartingWith("error 1500");
  }

  private Cursor run(String query, QueryOptions options) {
    return database.query(query, Map.of(), options);
  }

  private static void assertFails(int code, Runnable work) {
    assertThatThrownBy(work::run)
        .isInstanceOfSatisfying(
            QuiverException.class,
            failure -> assertThat(failure.errorNumber()).as(failure.reason()).isEqualTo(code));
  }
}
