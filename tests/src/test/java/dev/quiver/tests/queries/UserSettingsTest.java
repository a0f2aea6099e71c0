package dev.quiver.tests.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Queries in a JVM without the build's test properties, on a table that crosses the thresholds: a
 * query then changes its code half way, as it does for users.
 */
class UserSettingsTest {
  private static final int ROWS = 600_000;

  /** A SIMD loop starts its warm-up after 2^28 values. */
  private static final int SCANS = 2 * (1 << 28) / ROWS;

  @Test
  void answersHoldAcrossTheThresholds(@TempDir Path folder) throws Exception {
    Path table = folder.resolve("t.csv");
    StringBuilder text = new StringBuilder("id,k,v\n");
    ids().forEach(id -> text.append(id + "," + id % 5 + "," + value(id) + "\n"));
    Files.writeString(table, text);
    List<String> command =
        new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.removeIf(flag -> flag.equals("-ea") || flag.startsWith("-Dquiver."));
    command.addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            UserQueries.class.getName(),
            table.toString()));
    Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(output).isZero();
  }

  private static long value(long id) {
    return id * 7919 % 1009;
  }

  private static LongStream ids() {
    return LongStream.range(0, ROWS);
  }

  static final class UserQueries {
    private UserQueries() {}

    public static void main(String[] arguments) {
      try (Database database = Database.inMemory(DatabaseOptions.defaults().withThreads(4))) {
        database.load("t", Path.of(arguments[0]));
        List<Long> fewGroups = new ArrayList<>();
        for (long key = 0; key < 5; key++) {
          LongSummaryStatistics values =
              LongStream.iterate(key, id -> id < ROWS, id -> id + 5)
                  .map(UserSettingsTest::value)
                  .summaryStatistics();
          fewGroups.addAll(List.of(key, values.getCount(), values.getSum(), values.getMax()));
        }
        assertThat(
                run(
                    database,
                    "FOR r IN t COLLECT k = r.k AGGREGATE n = COUNT(1), s = SUM(r.v), m = MAX(r.v)"
                        + " FOR x IN [k, n, s, m] RETURN x"))
            .isEqualTo(fewGroups);
        // Keys that are unique and far apart outgrow the threads' own tables, and are partitioned.
        assertThat(
                run(
                    database,
                    "FOR r IN t COLLECT k = r.id * 1000003 AGGREGATE s = SUM(r.v) COLLECT AGGREGATE"
                        + " n = COUNT(1), total = SUM(s) FOR x IN [n, total] RETURN x"))
            .containsExactly((long) ROWS, ids().map(UserSettingsTest::value).sum());
        assertThat(run(database, "RETURN LENGTH(FOR r IN t RETURN DISTINCT r.id)"))
            .containsExactly((long) ROWS);
        assertThat(
                run(
                    database,
                    "FOR a IN t FOR b IN t FILTER b.id == a.v COLLECT AGGREGATE s = SUM(b.v) RETURN"
                        + " s"))
            .containsExactly(ids().map(UserSettingsTest::value).map(UserSettingsTest::value).sum());
        assertThat(run(database, "FOR r IN t SORT r.v DESC, r.id LIMIT 3 RETURN r.id"))
            .isEqualTo(ids().filter(id -> value(id) == 1008).limit(3).boxed().toList());
        long small = ids().map(UserSettingsTest::value).filter(value -> value < 3).count();
        for (int scan = 0; scan < SCANS; scan++) {
          assertThat(run(database, "FOR r IN t FILTER r.v < 3 COLLECT WITH COUNT INTO n RETURN n"))
              .containsExactly(small);
        }
      }
    }

    private static List<Long> run(Database database, String aql) {
      try (Cursor cursor = database.query(aql)) {
        return cursor.toList(Long.class);
      }
    }
  }
}
