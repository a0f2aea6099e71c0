package dev.quiver.tests.queries;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.Dataset;
import dev.quiver.tests.harness.Resources;
import dev.quiver.tests.harness.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a query file into its records, and plays them against one database. */
final class QueryFile {
  private static final Path DATASETS = Resources.path("datasets");

  private final Path path;
  private final TestDatabase database;
  private final Function<QueryCase, Optional<String>> checker;
  private final List<String> problems = new ArrayList<>();

  private QueryFile(
      Path path, TestDatabase database, Function<QueryCase, Optional<String>> checker) {
    this.path = path;
    this.database = database;
    this.checker = checker;
  }

  /** What went wrong, each with its line. A record that fails does not stop the rest. */
  static List<String> play(Path path, TestDatabase database, boolean checksPlans)
      throws IOException {
    return play(path, database, query -> query.check(database, checksPlans));
  }

  /** The same, with another way to check each query. */
  static List<String> play(
      Path path, TestDatabase database, Function<QueryCase, Optional<String>> checker)
      throws IOException {
    QueryFile file = new QueryFile(path, database, checker);
    List<Line> record = new ArrayList<>();
    int number = 0;
    for (String text : (Files.readString(path) + "\n\n").lines().toList()) {
      number++;
      if (text.isBlank() && !record.isEmpty()) {
        file.play(record.getFirst(), List.copyOf(record.subList(1, record.size())));
        record.clear();
      } else if (!text.isBlank() && !text.startsWith("#")) {
        record.add(new Line(number, text));
      }
    }
    return file.problems;
  }

  private record Line(int number, String text) {}

  /** A step that says what is wrong, if anything is. */
  private interface Check {
    Optional<String> run() throws IOException;
  }

  private void play(Line head, List<Line> body) {
    List<String> words = List.of(head.text().strip().split("\\s+", 3));
    List<String> lines = body.stream().map(Line::text).toList();
    switch (words.getFirst()) {
      case "values" ->
          body.forEach(line -> attempt(line, () -> checker.apply(QueryCase.ofValue(line.text()))));
      case "query" ->
          attempt(head, () -> checker.apply(QueryCase.of(words.subList(1, words.size()), lines)));
      default ->
          attempt(
              head,
              () -> {
                database.load(dataset(words, lines));
                return Optional.empty();
              });
    }
  }

  private void attempt(Line line, Check check) {
    String place = path.getFileName() + ":" + line.number() + ": ";
    try {
      check.run().ifPresent(problem -> problems.add(place + problem));
    } catch (IOException | RuntimeException | AssertionError | StackOverflowError crash) {
      problems.add(
          place
              + crash
              + Stream.of(crash.getStackTrace())
                  .limit(6)
                  .map(frame -> "\n  at " + frame)
                  .collect(Collectors.joining()));
    }
  }

  private Dataset dataset(List<String> words, List<String> lines) throws IOException {
    String body = String.join("\n", lines);
    return switch (words.getFirst()) {
      case "collection", "edges" ->
          Dataset.of(
              List.of(
                  new Dataset.Collection(
                      words.get(1),
                      words.getFirst().equals("edges"),
                      words.size() == 2
                          ? lines.stream().map(Json::parse).toList()
                          : results(words.get(2), body))));
      case "graph" -> {
        Map<String, Value> graph =
            ((ObjectValue) Json.parse((words.size() > 2 ? words.get(2) : "") + body)).toMap();
        graph.put("name", Value.of(words.get(1)));
        yield new Dataset(List.of(), List.of(ObjectValue.of(graph)), List.of(), List.of());
      }
      case "dataset" ->
          Dataset.parse(
              words.size() == 1
                  ? body
                  : Files.readString(DATASETS.resolve(words.get(1) + ".json")));
      default ->
          throw new IllegalArgumentException(
              "no record starts with "
                  + words.getFirst()
                  + "; is there a blank line inside the one before?");
    };
  }

  private List<Value> results(String from, String body) {
    if (!from.startsWith("from")) {
      throw new IllegalArgumentException("expected 'from' after the collection's name");
    }
    return switch (database.run(from.substring("from".length()) + "\n" + body)) {
      case Answer.Rows rows -> rows.rows();
      case Answer.Failure failure -> throw new IllegalArgumentException(failure.toString());
    };
  }
}
