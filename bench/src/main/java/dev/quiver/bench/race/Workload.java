package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A workload's data and queries: those of {@code NAME.toml}, and the further ones of {@code
 * NAME-wide.toml}.
 *
 * @param load the file for each of Quiver's collections
 * @param setup for each peer, the statements that load it
 */
record Workload(
    String name,
    List<JsonNode> parts,
    Map<String, String> load,
    Map<String, List<String>> setup,
    List<Query> queries) {
  /**
   * One question, in each language that can ask it.
   *
   * @param wide whether it belongs to the wider set
   */
  record Query(String name, int position, boolean wide, Map<String, String> texts) {
    String aql() {
      return Objects.requireNonNull(texts.get("aql"));
    }
  }

  static Workload read(Path folder, String name, boolean widened) throws IOException {
    Workload workload =
        new Workload(
            name, new ArrayList<>(), new LinkedHashMap<>(), new HashMap<>(), new ArrayList<>());
    workload.add(folder.resolve(name + ".toml"), false);
    Path wide = folder.resolve(name + "-wide.toml");
    if (widened && Files.exists(wide)) {
      workload.add(wide, true);
    }
    return workload;
  }

  /** This workload over Parquet copies of its files, which DuckDB reads through views. */
  Workload overParquet() {
    Map<String, String> files = new LinkedHashMap<>();
    List<String> views = new ArrayList<>();
    ObjectNode copying = JsonNodeFactory.instance.objectNode();
    ArrayNode statements = copying.putArray("generate");
    load.forEach(
        (collection, file) -> {
          String copy = file.replaceFirst("\\w+$", "parquet");
          if (!copy.equals(file)) {
            statements.add("COPY (FROM '" + file + "') TO '" + copy + "'");
          }
          files.put(collection, copy);
          views.add("CREATE VIEW " + collection + " AS FROM '" + copy + "'");
        });
    return new Workload(
        name,
        Stream.concat(parts.stream(), Stream.of(copying)).toList(),
        files,
        Map.of("duckdb", views),
        queries);
  }

  static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private void add(Path file, boolean wide) throws IOException {
    JsonNode part = new TomlMapper().readTree(Files.readString(file));
    parts.add(part);
    part.path("load").forEachEntry((collection, path) -> load.put(collection, path.asText()));
    for (String peer : List.of("duckdb", "kuzu")) {
      setup.computeIfAbsent(peer, _ -> new ArrayList<>()).addAll(strings(part.path(peer)));
    }
    part.path("query")
        .forEachEntry(
            (query, forms) -> {
              Map<String, String> texts = new HashMap<>();
              forms.forEachEntry((language, text) -> texts.put(language, text.asText()));
              queries.add(new Query(query, queries.size(), wide, texts));
            });
  }
}
