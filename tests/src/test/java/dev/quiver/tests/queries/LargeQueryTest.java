package dev.quiver.tests.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.EmbeddedDatabase;
import dev.quiver.tests.harness.EngineMode;
import dev.quiver.tests.harness.TestDatabase;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries that a program wrote, too deep or too wide for a query file. */
class LargeQueryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (x + 1)            | 501
          ABS(x)             | 1
          [x][0]             | 1
          {a: x}.a           | 1
          (i > 5 ? 0 : x)    | 1
          (i && (0 OR x))    | 1
          """)
  void termsNestDeeply(String form, String result) {
    assertGives("FOR i IN [1] RETURN " + nested(form, form.startsWith("(x") ? 500 : 250), result);
  }

  @Test
  void chainsRunUpToTheLimitOnNesting() {
    assertGives("FOR i IN [1] RETURN i" + " + i".repeat(990), "991");
    assertThat(run("FOR i IN [1] RETURN i" + " + i".repeat(1010)))
        .isInstanceOfSatisfying(
            Answer.Failure.class, failure -> assertThat(failure.code()).isEqualTo(1524));
  }

  /** A text of up to 400 characters is planned and run on the caller's own stack. */
  @Test
  void shortTextsNestAsDeeplyAsTheyCan() {
    assertGives("FOR i IN [1] RETURN " + "!".repeat(378) + "i", "true");
    assertGives("FOR i IN [1] RETURN i" + "+i".repeat(189), "190");
    assertGives("FOR i IN [1] RETURN i" + ".a".repeat(189), "null");
    assertGives("FOR i IN [1] RETURN " + nested("MAX(RETURN x)", 31), "1");
  }

  @Test
  void subqueriesNestDeeply() {
    assertGives("FOR i IN [1] RETURN " + nested("FIRST(RETURN x)", 100), "1");
  }

  @Test
  void thousandsOfAlternatives() {
    assertGives(
        "FOR i IN 1..9 FILTER "
            + joined(5000, " OR ", index -> "i == " + (index + 9))
            + " RETURN i",
        "9");
    assertGives(
        "FOR i IN 1..9 FILTER "
            + joined(5000, " AND ", index -> "i != " + (index + 2))
            + " RETURN i",
        "1");
  }

  @Test
  void thousandsOfClauses() {
    assertGives(
        "FOR v0 IN [0] "
            + joined(2000, " ", index -> "LET v%d = v%d + 1".formatted(index + 1, index))
            + " RETURN v2000",
        "2000");
    assertGives(
        "FOR i IN 1..2 " + joined(1000, " ", index -> "FILTER i != " + (index + 2)) + " RETURN i",
        "1");
  }

  /** Writing each variable out in place would double the term sixty times. */
  @Test
  void variablesThatAreEachUsedTwice() {
    assertGives(
        "FOR v0 IN [1] "
            + joined(60, " ", index -> "LET v%d = v%d * v%d".formatted(index + 1, index, index))
            + " FILTER v60 > 0 RETURN v60",
        "1");
  }

  @Test
  void wideLiterals() {
    assertGives(
        "FOR i IN [7, -1] FILTER i IN [" + joined(200_000, ",", Integer::toString) + "] RETURN i",
        "7");
    assertGives(
        "FOR i IN [1] RETURN LENGTH({"
            + joined(5000, ",", index -> "a%d: i + %d".formatted(index, index))
            + "})",
        "5000");
  }

  @Test
  void thousandsOfJoinConditions() {
    assertGives(
        "FOR a IN [{}, {x7: 1}] FOR b IN [{}] FILTER "
            + joined(2000, " AND ", index -> "a.x%d == b.x%d".formatted(index, index))
            + " RETURN a",
        "{}");
  }

  @Test
  void aThousandSubqueries() {
    assertGives(
        "FOR i IN [1] "
            + joined(
                1000,
                " ",
                index -> "LET v%d = SUM(FOR j IN [i, %d] RETURN j)".formatted(index, index))
            + " RETURN SUM(["
            + joined(1000, ",", index -> "v" + index)
            + "])",
        "500500");
  }

  private static String nested(String form, int depth) {
    String[] around = form.split("x", -1);
    return around[0].repeat(depth) + "i" + around[1].repeat(depth);
  }

  private static String joined(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static void assertGives(String query, String json) {
    assertThat(run(query))
        .isInstanceOfSatisfying(
            Answer.Rows.class, answer -> assertThat(answer.rows()).hasToString("[" + json + "]"));
  }

  private static Answer run(String query) {
    try (TestDatabase database = new EmbeddedDatabase(EngineMode.DEFAULT)) {
      return database.run(query);
    }
  }
}
