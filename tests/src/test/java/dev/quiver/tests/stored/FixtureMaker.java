package dev.quiver.tests.stored;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Catalog;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.store.StoreOptions;
import dev.quiver.tests.harness.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Writes a database by a recipe, and copies it while it is open, so that its last commits are only
 * in the log. Beside it go the answers that it gave.
 */
final class FixtureMaker {
  private FixtureMaker() {}

  static void make(Value recipe, Path scratch, Path fixture) throws IOException {
    // With few paths allowed, a small object reaches the residual column.
    Tuning tuning = new Tuning(2048, 1 << 16, StoreOptions.DEFAULT.withPathLimit(32), true, false);
    storeJoinedDictionaries(scratch);
    try (Database database =
        Database.open(
            scratch, Internals.configure(DatabaseOptions.defaults(), "_system", tuning))) {
      for (Value collection : Fields.list(recipe, "collections")) {
        database
            .catalog()
            .createCollection(Fields.text(collection, "name"), JsonValues.toNode(collection));
      }
      Fields.list(recipe, "analyzers").forEach(analyzer -> createAnalyzer(database, analyzer));
      run(database, Fields.list(recipe, "sealed"));
      for (Value index : Fields.list(recipe, "indexes")) {
        database.indexes().create(Fields.text(index, "collection"), index.attribute("definition"));
      }
      for (Value graph : Fields.list(recipe, "graphs")) {
        database.catalog().createGraph(JsonValues.bind(graph, Catalog.GraphInfo.class));
      }
      Fields.list(recipe, "views")
          .forEach(view -> database.views().create(JsonValues.toNode(view)));
      run(database, Fields.list(recipe, "logged"));
      List<String> answers = new ArrayList<>(List.of(catalog(database).toString()));
      for (Value query : Fields.list(recipe, "questions")) {
        List<JsonNode> rows = database.query(Casts.toText(query)).toList();
        assertThat(rows).as(query.toString()).isNotEmpty();
        answers.add(JsonValues.of(List.of(Casts.toText(query), rows)).toString());
      }
      copy(scratch, fixture.resolve("database"));
      Files.delete(fixture.resolve("database/lock"));
      Files.write(fixture.resolve("answers.jsonl"), answers);
    }
  }

  /** Leaves a dictionary file that was joined from others, and so has one path in two pieces. */
  private static void storeJoinedDictionaries(Path folder) {
    try (Database database = Database.open(folder)) {
      database.catalog().createCollection("words");
      addWords(database, "early", 2);
    }
    try (Database database = Database.open(folder)) {
      addWords(database, "late", 8);
    }
  }

  private static void addWords(Database database, String attribute, int checkpoints) {
    for (int round = 0; round < checkpoints; round++) {
      database
          .query(
              "FOR i IN 1..4 INSERT {@name: @word} INTO words",
              Map.of("name", attribute, "word", "word " + round))
          .close();
      Internals.engine(database).store().checkpoint();
    }
  }

  /**
   * A database holds only the path of a model, which differs between machines. So the recipe names
   * files that do not exist, and their definitions are stored without the trial that reads them.
   */
  private static void createAnalyzer(Database database, Value definition) {
    if (definition.attribute("properties").attribute("model_location").isNull()) {
      database.analyzers().create(JsonValues.toNode(definition));
    } else {
      Analyzer analyzer = Analyzer.read(definition, Path::of);
      Internals.engine(database)
          .store()
          .putEntry(AnalyzerCatalog.KIND, analyzer.name(), analyzer.definition());
    }
  }

  private static void run(Database database, List<Value> queries) {
    queries.forEach(query -> database.query(Casts.toText(query)).close());
  }

  /** Every definition in the database, by kind and name. */
  static Value catalog(Database database) {
    Map<String, Object> entries = new TreeMap<>();
    for (Catalog.CollectionInfo collection : database.catalog().collections()) {
      entries.put("collection " + collection.name(), collection);
      entries.put(
          "properties " + collection.name(), database.catalog().properties(collection.name()));
      database
          .indexes()
          .list(collection.name())
          .forEach(index -> entries.put("index " + index.path("id").asText(), index));
    }
    database.catalog().graphs().forEach(graph -> entries.put("graph " + graph.name(), graph));
    database
        .views()
        .list()
        .forEach(view -> entries.put("view " + view.path("name").asText(), view));
    database
        .analyzers()
        .list()
        .forEach(analyzer -> entries.put("analyzer " + analyzer.path("name").asText(), analyzer));
    return JsonValues.of(entries);
  }

  static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to.getParent());
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }
}
