package dev.quiver.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.Comparison;
import dev.quiver.tests.harness.Comparison.Order;
import dev.quiver.tests.harness.Dataset;
import dev.quiver.tests.harness.Fields;
import dev.quiver.tests.harness.Resources;
import dev.quiver.tests.harness.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * The corpus as one test for each topic, over any transport. Each prints its count of passes, and
 * fails if conformance.txt declares the topic complete and a case fails that is not excused there.
 * {@code -Dtopic=collect} keeps the topics whose name holds that text, and prints every failure.
 */
public final class Corpus {
  private static final String ONLY = System.getProperty("topic", "");

  private final Supplier<TestDatabase> databases;

  /** The complete topics, each with the cases that it may fail. */
  private final Map<String, Set<String>> complete = new HashMap<>();

  private Corpus(Supplier<TestDatabase> databases) throws IOException {
    this.databases = databases;
    for (String line : Files.readAllLines(Resources.path("conformance.txt"))) {
      List<String> words = List.of(line.split("#", -1)[0].strip().split("\\s+", -1));
      complete
          .computeIfAbsent(words.getFirst(), _ -> new TreeSet<>())
          .addAll(words.subList(1, words.size()));
    }
  }

  /** The supplier gives an empty database for each case. */
  public static Stream<DynamicTest> tests(Supplier<TestDatabase> databases) throws IOException {
    Corpus corpus = new Corpus(databases);
    List<String> topics;
    try (Stream<Path> files = Files.list(Resources.shared("conformance/cases"))) {
      topics =
          files.map(file -> file.getFileName().toString().replace(".jsonl", "")).sorted().toList();
    }
    assertThat(topics)
        .containsAll(corpus.complete.keySet().stream().filter(topic -> !topic.isEmpty()).toList());
    return topics.stream()
        .filter(topic -> topic.contains(ONLY))
        .map(topic -> DynamicTest.dynamicTest(topic, () -> corpus.run(topic)));
  }

  /** What went wrong in each case of the topic that fails, by the case's id. */
  static Map<String, String> failures(String topic, Supplier<TestDatabase> databases)
      throws IOException {
    return failures(Resources.shared("conformance"), topic, databases);
  }

  /** The same for a corpus in any folder. */
  static Map<String, String> failures(Path corpus, String topic, Supplier<TestDatabase> databases)
      throws IOException {
    Map<String, String> failures = new LinkedHashMap<>();
    for (Value example : cases(corpus, topic)) {
      problem(corpus, example, databases)
          .ifPresent(
              problem ->
                  failures.put(
                      Fields.text(example, "id"),
                      Fields.text(example, "query") + "\n  " + problem));
    }
    return failures;
  }

  private static List<Value> cases(Path corpus, String topic) throws IOException {
    return Files.readAllLines(corpus.resolve("cases/" + topic + ".jsonl")).stream()
        .map(Json::parse)
        .toList();
  }

  private void run(String topic) throws IOException {
    Map<String, String> failures = failures(topic, databases);
    int all = cases(Resources.shared("conformance"), topic).size();
    System.out.printf("conformance %-20s %4d of %4d%n", topic, all - failures.size(), all);
    if (!ONLY.isEmpty()) {
      failures.forEach((id, problem) -> System.out.println("-- " + id + ": " + problem));
    }
    if (complete.containsKey(topic)) {
      Set<String> excused = complete.get(topic);
      excused.stream()
          .filter(id -> !failures.containsKey(id))
          .forEach(id -> System.out.println("  " + id + " no longer needs its excuse"));
      failures.keySet().removeAll(excused);
      assertThat(failures).as("lost cases of the complete topic %s", topic).isEmpty();
    }
  }

  private static Optional<String> problem(
      Path corpus, Value example, Supplier<TestDatabase> databases) throws IOException {
    Answer answer;
    try (TestDatabase database = databases.get()) {
      if (example.attribute("dataset") instanceof StringValue(String name)) {
        database.load(
            Dataset.parse(Files.readString(corpus.resolve("datasets/" + name + ".json"))));
      }
      answer =
          database.run(
              Fields.text(example, "query"), Fields.object(example, "bind"), ObjectValue.EMPTY);
    } catch (RuntimeException | AssertionError | StackOverflowError crash) {
      return Optional.of(crash + " at " + Stream.of(crash.getStackTrace()).limit(3).toList());
    }
    Value error = example.attribute("error");
    return switch (answer) {
      case Answer.Failure failure ->
          error.equals(Value.of(failure.code()))
              ? Optional.empty()
              : Optional.of(
                  (error.isNull() ? "unexpected " : "expected error " + error + ", got ")
                      + failure);
      case Answer.Rows _ when !error.isNull() -> Optional.of("expected error " + error);
      case Answer.Rows rows ->
          comparison(example)
              .difference(Fields.list(example, "result"), rows.rows())
              .or(() -> warningProblem(example, rows));
    };
  }

  private static Comparison comparison(Value example) {
    Set<Order> order = EnumSet.noneOf(Order.class);
    if (!example.attribute("ordered").equals(Value.of(false))) {
      order.add(Order.ROWS);
    }
    if (!example.attribute("nestedOrder").equals(Value.of(false))) {
      order.add(Order.ELEMENTS);
    }
    double tolerance =
        example.attribute("tolerance") instanceof NumberValue number ? number.asDouble() : 1e-9;
    return new Comparison(order, tolerance, 0, Set.copyOf(Fields.texts(example, "ignore")));
  }

  private static Optional<String> warningProblem(Value example, Answer.Rows rows) {
    Set<Integer> expected =
        Fields.texts(example, "warnings").stream()
            .map(Integer::valueOf)
            .collect(Collectors.toSet());
    return example.attribute("warnings").isNull() || expected.equals(rows.warnings())
        ? Optional.empty()
        : Optional.of("expected warnings " + expected + ", got " + rows.warnings());
  }
}
