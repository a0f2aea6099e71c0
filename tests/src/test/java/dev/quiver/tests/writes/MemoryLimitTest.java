package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.fails;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real limits, where the query files only force spilling. */
class MemoryLimitTest {
  private static final long LIMIT = 2 << 20;
  private static final String FILL = "FOR i IN 1..120000 INSERT {i, j: (i * 7919) % 200003} INTO c";

  @TempDir static Path folder;
  private static Database database;

  @BeforeAll
  static void fill() throws IOException {
    database =
        Database.open(
            folder.resolve("db"),
            DatabaseOptions.defaults()
                .withThreads(2)
                .withMemoryLimit(LIMIT)
                .withSpillDirectory(Files.createDirectory(folder.resolve("spill"))));
    database.catalog().createCollection("c");
    database.catalog().createCollection("d");
    run(database, FILL);
  }

  @AfterAll
  static void close() {
    closeWithoutLeaks(database);
    assertThat(folder.resolve("spill")).isEmptyDirectory();
  }

  @Test
  void windowsSpillOnAnyNumberOfThreads() {
    long rows = 700_000;
    try (Database wide =
        Database.inMemory(DatabaseOptions.defaults().withThreads(12).withMemoryLimit(16 << 20))) {
      for (String window :
          List.of(
              "{preceding: 50} AGGREGATE a = MEDIAN(i)",
              "i WITH {preceding: 300000} AGGREGATE a = AVG(i)")) {
        String aql =
            "FOR i IN 1.." + rows + " WINDOW " + window + " COLLECT AGGREGATE m = MAX(a) RETURN m";
        try (Cursor cursor = wide.query(aql)) {
          assertThat(cursor.toList(Long.class))
              .containsExactly(rows - (window.contains("50") ? 25 : 150_000));
          assertThat(cursor.statistics().spilledBytes()).as(aql).isPositive();
        }
      }
    }
  }

  @Test
  void groupingSortingAndJoiningSpill() {
    String count = " COLLECT WITH COUNT INTO n RETURN n";
    Map.of(
            "FOR x IN c COLLECT k = CONCAT('key', x.j) AGGREGATE s = SUM(x.i) FILTER s > 0" + count,
            1,
            "FOR x IN c SORT CONCAT('key', x.j) RETURN x.i",
            120_000,
            "FOR x IN c RETURN DISTINCT CONCAT('key', x.j)",
            120_000,
            "FOR x IN c FOR y IN c FILTER CONCAT('key', x.j) == CONCAT('key', y.j) RETURN y.i",
            120_000)
        .forEach(
            (aql, rows) -> {
              try (Cursor cursor =
                  database.query(aql, Map.of(), QueryOptions.defaults().withStream(true))) {
                assertThat(cursor.stream().count()).as(aql).isEqualTo((long) rows);
                assertThat(cursor.statistics().spilledBytes()).as(aql).isPositive();
                assertThat(cursor.statistics().peakMemory()).as(aql).isLessThanOrEqualTo(LIMIT);
              }
            });
  }

  @Test
  void wideRowsAreMergedFromManyRuns() {
    String aql = "FOR x IN c LET s = SHA512(x.j) SORT CONCAT(s, s, s) RETURN s";
    try (Cursor cursor = database.query(aql, Map.of(), QueryOptions.defaults().withStream(true))) {
      assertThat(cursor.stream(String.class).toList()).hasSize(120_000).isSorted();
      assertThat(cursor.statistics().spilledBytes()).isGreaterThan(32 * LIMIT);
    }
  }

  @Test
  void groupsOfSharedArraysAreFinishedAFewAtATime() {
    assertThat(
            run(
                database,
                """
                FOR x IN c FILTER x.i <= 10 LET list = (FOR k IN 1..60 RETURN x.i + k)
                FOR j IN 1..1000 COLLECT key = x.i * 1000 + j AGGREGATE best = MAX(list)
                COLLECT AGGREGATE total = SUM(LENGTH(best)) RETURN total\
                """))
        .isEqualTo("[600000]");
  }

  @Test
  void anythingElseFailsAndLeavesTheDatabaseUsable() {
    for (String aql :
        List.of(
            "FOR x IN c RETURN CONCAT('a long prefix for each', x.i)",
            "RETURN REVERSE(FOR x IN c RETURN CONCAT('a long prefix for each', x.i))[0]",
            "RETURN LENGTH(REVERSE(RANGE(1, 9000000)))",
            "FOR x IN c INSERT {i: x.i} INTO d RETURN NEW",
            "FOR x IN c UPSERT {i: x.i} INSERT {i: x.i} UPDATE {} IN d")) {
      assertThat(fails(32, () -> run(database, aql)))
          .as(aql)
          .hasMessageContaining(LIMIT + " bytes");
      assertThat(Internals.engine(database).memory().queries().used()).isZero();
      assertThat(run(database, "RETURN [LENGTH(c), LENGTH(d)]")).isEqualTo("[[120000,0]]");
    }
  }

  @Test
  void writesToADatabaseInMemoryCountAgainstTheQuery() {
    Database unstored = Database.inMemory();
    unstored.catalog().createCollection("c");
    fails(
        32,
        () ->
            unstored.query(
                "FOR i IN 1..1e9 INSERT {s: SHA512(i)} INTO c",
                Map.of(),
                QueryOptions.defaults().withMemoryLimit(1 << 20)));
    assertThat(Internals.engine(unstored).store().heldBytes()).isZero();
    closeWithoutLeaks(unstored);
  }
}
