package dev.quiver.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One huge value is streamed, or refused by the budget before it is built. */
class LargeValueTest {
  private static final int COUNT = 60_000;
  private static final String ALL = "(FOR d IN c RETURN d)";
  private static final QueryOptions TIGHT = QueryOptions.defaults().withMemoryLimit(4 << 20);

  private static Database database;

  @BeforeAll
  static void fill() {
    database = Database.inMemory();
    database.catalog().createCollection("c");
    database.query("FOR i IN 1.." + COUNT + " INSERT {i, t: SHA1(i), l: [i]} INTO c").close();
  }

  @AfterEach
  void nothingStaysCharged() {
    assertThat(database.engine().memory().queries().used()).isZero();
  }

  @AfterAll
  static void close() {
    database.close();
  }

  private static void assertRefused(ThrowingCallable work) {
    assertThatThrownBy(work)
        .isInstanceOfSatisfying(
            QuiverException.class, e -> assertThat(e.errorNumber()).isEqualTo(32))
        .hasMessageContaining("the limit of");
  }

  @Test
  void jsonIsStreamedWhereNodesAndTablesAreRefused() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    database.query("RETURN " + ALL, Map.of(), TIGHT).writeTo(text, OutputFormat.JSONL);
    JsonNode streamed = new ObjectMapper().readTree(text.toByteArray());
    assertThat(streamed.size()).isEqualTo(COUNT);
    assertThat(database.query("RETURN " + ALL).toList().getFirst().equals(streamed)).isTrue();
    assertRefused(() -> database.query("RETURN " + ALL, Map.of(), TIGHT).toList());
    try (Cursor cursor = database.query("RETURN " + ALL, Map.of(), TIGHT)) {
      assertRefused(() -> cursor.writeTo(OutputStream.nullOutputStream(), OutputFormat.CSV));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RETURN LENGTH(JSON_STRINGIFY(" + ALL + "))",
        "RETURN LENGTH(ZIP((FOR d IN c RETURN d._key), " + ALL + "))",
        "INSERT {all: " + ALL + "} INTO c",
        "LET a = (FOR d IN c RETURN d.i) RETURN (FOR d IN c RETURN a)",
        "LET s = REPEAT('x', 1000000) FOR d IN c RETURN {i: d.i, s}",
        "LET s = REPEAT('x', 1000000) FOR d IN c RETURN CONCAT(s, d.i)"
      })
  void aValueWithinAQueryIsRefused(String query) {
    assertRefused(() -> database.query(query, Map.of(), TIGHT).close());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a40", "LENGTH(TO_STRING(a40))"})
  void aSharedPartCountsEachTime(String result) {
    String doubling =
        IntStream.range(0, 40)
            .mapToObj(n -> "LET a%d = NOOPT([a%d, a%d]) ".formatted(n + 1, n, n))
            .collect(Collectors.joining());
    assertRefused(
        () ->
            database
                .query("LET a0 = NOOPT([1]) " + doubling + "RETURN " + result, Map.of(), TIGHT)
                .toList());
  }

  @Test
  void theOutputOfALargeRowCanBeStopped() {
    Cancellation handle = new Cancellation();
    try (Cursor cursor =
        database.query(
            "RETURN " + ALL, Map.of(), QueryOptions.defaults().withCancellation(handle))) {
      handle.cancel();
      assertThatThrownBy(cursor::toList).hasMessageContaining("cancelled");
    }
  }

  @Test
  void maxRuntimeCoversALargeRowButNotTheWaitForSmallOnes() {
    Duration limit = Duration.ofSeconds(2);
    QueryOptions timed = QueryOptions.defaults().withMaxRuntime(limit);
    OutputStream slow =
        new OutputStream() {
          private long written;

          @Override
          public void write(int value) throws IOException {
            if (++written == 6_000_000) {
              try {
                Thread.sleep(limit);
              } catch (InterruptedException e) {
                throw new IOException(e);
              }
            }
          }
        };
    try (Cursor small = database.query("FOR d IN c RETURN d.l", Map.of(), timed);
        Cursor large = database.query("RETURN " + ALL, Map.of(), timed)) {
      assertThatThrownBy(() -> large.writeTo(slow, OutputFormat.JSON))
          .hasMessageContaining("maxRuntime");
      assertThat(small.toList()).hasSize(COUNT);
    }
  }

  @Test
  void aLongStringKeepsItsSurrogatePairs() throws IOException {
    String string = "x" + "😀".repeat(40_000);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    database.query("RETURN @s", Map.of("s", string)).writeTo(text, OutputFormat.JSONL);
    assertThat(text.toString(UTF_8)).isEqualTo('"' + string + "\"\n");
  }

  @Test
  void aLongStringIsReadOnceForAllRowsThatRepeatIt() {
    String insert = "FOR c IN ['x', 'y'] INSERT {s: REPEAT(c, 8000000)} INTO w";
    try (Database own = Database.inMemory()) {
      own.catalog().createCollection("w");
      own.query(insert).close();
      for (int pass = 0; pass < 2; pass++) {
        assertThat(
                own.query(
                        "FOR d IN w FOR i IN 1..100000"
                            + " FILTER STARTS_WITH(d.s, i == 7 ? 'x' : CONCAT('abc', i)) RETURN i")
                    .toList())
            .hasToString("[7]");
        assertThat(
                own.query("FOR d IN w FOR n IN ['yy', 'xy', ''] FILTER CONTAINS(d.s, n) RETURN n")
                    .toList())
            .hasToString("[\"yy\"]");
        own.engine().store().compact("w");
      }
    }
  }
}
