package dev.quiver.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingTest {
  private static final String ENDLESS =
      "FOR a IN 1..1e6 FOR b IN 1..1e6 FILTER RAND() > a + b RETURN a";
  private final Database database = Database.inMemory();

  record Order(long id, LocalDate placed, List<String> tags) {}

  @AfterEach
  void close() {
    database.close();
  }

  private static int errorOf(Runnable work) {
    return org.junit.jupiter.api.Assertions.assertThrows(QuiverException.class, work::run)
        .errorNumber();
  }

  @Test
  void recordsGoInAndComeOut() {
    Order order = new Order(Long.MAX_VALUE, LocalDate.of(2026, 1, 4), List.of("a"));
    try (Appender appender = database.appender("orders")) {
      appender.append(order);
      assertThat(errorOf(() -> database.query("FOR o IN orders RETURN o"))).isEqualTo(1203);
      assertThat(appender.commit().created()).isEqualTo(1);
    }
    try (Appender abandoned = database.appender("orders")) {
      abandoned.append(order);
    }
    assertThat(
            database
                .query(
                    "FOR o IN orders FILTER o.placed == '2026-01-04' AND o.tags == @like.tags"
                        + " RETURN o",
                    Map.of("like", order))
                .toList(Order.class))
        .containsExactly(order);
  }

  @Test
  void aFractionIsNotCutToFitAnInteger() {
    assertThat(database.query("RETURN 1.5 * 2").toList(Integer.class)).containsExactly(3);
    assertThatThrownBy(() -> database.query("RETURN 1.7").toList(Integer.class))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("1.7");
  }

  @Test
  void aPreparedQueryServesManyThreads() {
    PreparedQuery sum = database.prepare("FOR i IN 1..@n COLLECT AGGREGATE s = SUM(i) RETURN s");
    assertThat(sum.parameterNames()).containsExactly("n");
    IntStream.rangeClosed(1, 40)
        .parallel()
        .forEach(
            n ->
                assertThat(sum.run(Map.of("n", n)).toList(Integer.class))
                    .containsExactly(n * (n + 1) / 2));
    assertThatThrownBy(() -> database.prepare("RETURN\n1 +* 2"))
        .isInstanceOfSatisfying(
            QuiverException.class,
            e ->
                assertThat(List.of(e.errorNumber(), e.line(), e.column()))
                    .containsExactly(1501, 2, 4));
  }

  @Test
  void aStreamedQueryRunsOnlyAsFarAsItIsRead() {
    try (Stream<Integer> rows =
        database
            .query(
                "FOR a IN 1..1e6 FOR b IN 1..1e6 RETURN b",
                Map.of(),
                QueryOptions.defaults().withStream(true))
            .stream(Integer.class)) {
      assertThat(rows.limit(3).toList()).containsExactly(1, 2, 3);
    }
  }

  @Test
  void arrowBatchesGoOutAndComeIn() throws IOException {
    String made = "FOR i IN 1..3 RETURN {i, o: {tags: [TO_STRING(i)]}, mixed: i == 2 ? 'x' : i}";
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader batches = database.query(made).toArrow(allocator)) {
      assertThat(batches.getVectorSchemaRoot().getSchema().toString())
          .contains("i: Int(64, true)", "o: Struct<tags: List<item: Utf8>>");
      assertThat(database.load("copy", batches).created()).isEqualTo(3);
    }
    assertThat(database.query("FOR d IN copy RETURN KEEP(d, 'i', 'o', 'mixed')").toList())
        .isEqualTo(database.query(made).toList());
  }

  @Test
  void aRunningQueryCanBeStopped() {
    Cancellation cancellation = new Cancellation();
    CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(cancellation::cancel);
    assertThat(
            errorOf(
                () ->
                    database.query(
                        ENDLESS, Map.of(), QueryOptions.defaults().withCancellation(cancellation))))
        .isEqualTo(1500);
    assertThat(
            errorOf(
                () ->
                    database.query(
                        ENDLESS,
                        Map.of(),
                        QueryOptions.defaults().withMaxRuntime(Duration.ofMillis(50)))))
        .isEqualTo(1500);
    assertThat(database.query("RETURN 1").toList(Integer.class)).containsExactly(1);
  }

  @Test
  void aMissingFlagIsNamed(@TempDir Path folder) throws Exception {
    String opens = "--add-opens=java.base/java.nio=ALL-UNNAMED";
    assertThat(outputOfOpening(folder)).contains("QuiverException", opens);
    assertThat(outputOfOpening(folder, opens, "--sun-misc-unsafe-memory-access=deny"))
        .contains("QuiverException", "--sun-misc-unsafe-memory-access=allow")
        .doesNotContain(opens);
  }

  private static String outputOfOpening(Path folder, String... flags) throws IOException {
    List<String> command = new ArrayList<>(List.of(flags));
    command.addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Opening.class.getName(),
            folder.toString()));
    Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(java.getInputStream().readAllBytes(), UTF_8);
  }

  static final class Opening {
    private Opening() {}

    public static void main(String[] arguments) {
      Database.open(Path.of(arguments[0])).close();
    }
  }

  @Test
  void theManualShowsTheExampleProject() throws IOException {
    Path example = Path.of("..", "examples", "embedding");
    assertThat(Files.readString(Path.of("..", "docs", "embedding.md")))
        .contains(
            "```java\n"
                + Files.readString(example.resolve("src/main/java/example/Shop.java"))
                + "```",
            "```\n" + Files.readString(example.resolve("output.txt")) + "```");
  }
}
