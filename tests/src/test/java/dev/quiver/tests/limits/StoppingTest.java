package dev.quiver.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.engine.Cancellation;
import dev.quiver.engine.Database;
import dev.quiver.engine.QueryOptions;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each query here would take minutes or years within one step, unless that step can be stopped. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StoppingTest {
  private static final String JOINS =
      "FOR d0 IN c " + repeat(1900, "FOR d%2$d IN c FILTER d%1$d.i == d%2$d.i ") + "RETURN 1";

  private final Database database = Database.inMemory();

  @BeforeEach
  void fill() {
    database.catalog().createCollection("c");
    database.query("FOR i IN 1..100 INSERT {i} INTO c").close();
  }

  @AfterEach
  void close() {
    database.close();
  }

  static Stream<String> endless() {
    // Each value holds the one before twice, so the last has 2^40 leaves in a few bytes.
    String shared = "LET v0 = NOOPT({}) " + repeat(40, "LET v%2$d = NOOPT({x: v%1$d, y: v%1$d}) ");
    return Stream.of(
        JOINS,
        shared + "RETURN v40 == NOOPT({x: v39, y: v39})",
        shared + "RETURN HASH(v40)",
        shared + "RETURN LENGTH(UNIQUE([v40, 1]))",
        shared + "UPSERT {v: v40} INSERT {} UPDATE {} IN c",
        "RETURN SUBSTITUTE(REPEAT('ab', 2000000), (1..50000)[* RETURN CONCAT('abab', CURRENT)],"
            + " 'x')");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("endless")
  void maxRuntimeStopsIt(String query) {
    QueryOptions options = QueryOptions.defaults().withMaxRuntime(Duration.ofMillis(300));
    assertThatThrownBy(() -> database.query(query, Map.of(), options))
        .hasMessageContaining("error 1500");
  }

  @Test
  void aKillStopsPlanning() {
    Cancellation kill = new Cancellation();
    kill.cancel();
    assertThatThrownBy(
            () -> database.query(JOINS, Map.of(), QueryOptions.defaults().withCancellation(kill)))
        .hasMessageContaining("cancelled");
    assertThat(database.query("FOR d IN c RETURN 1")).hasSize(100);
  }

  /** The format, for each number below the count and its successor. */
  private static String repeat(int count, String format) {
    return IntStream.range(0, count)
        .mapToObj(index -> String.format(format, index, index + 1))
        .collect(Collectors.joining());
  }
}
