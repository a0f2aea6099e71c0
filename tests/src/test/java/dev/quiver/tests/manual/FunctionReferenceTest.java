package dev.quiver.tests.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.Json;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionDescription;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Builds docs/functions.md from the declarations, running each example for its result. {@code
 * -Dregenerate=true} rewrites the page.
 */
class FunctionReferenceTest {
  private static final Path PAGE = Path.of("../docs/functions.md");

  private static final String INTRODUCTION =
      """
      <!-- Generated from the @AqlFunction declarations: mvn test -pl tests -am -Dtest=FunctionReferenceTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate=true -->
      # Functions

      Names ignore case. `?` marks an argument that may be left out, and `...` any number of further ones.
      The examples run on a database with the empty collection `users`, an indexed one of `places`, the view `notes` with the analyzers `words` and `signature`, and one job over no edges.

      - Most string and number arguments are cast: null becomes `""` or 0. An argument that a function does not cast gives null and a warning, mostly 1542, or 1563 where an array is expected.
      - A result that is no finite number is null.
      - Positions and lengths in strings count Unicode code points. Searches compare code points too, so `é` and `e` with a combining accent differ.
      - A date is a timestamp in milliseconds since 1970 or ISO 8601 text, in the years 0 to 9999; anything else gives null and warning 1572 or 1542. A `zone` is an IANA name, and an unknown one is error 10. A unit is `year`, `month`, `week`, `day`, `hour`, `minute`, `second` or `millisecond`, its plural, or its letter: `y m w d h i s f`.
      - A local time that the clocks skip or repeat is read with the offset from before the change. ArangoDB fails on it.
      - Regular expressions follow `java.util.regex` with Unicode classes, plus ICU's `[[:alpha:]]`, `\\p{Han}` and `(?#comment)`. A malformed one gives null and warning 1543. One that backtracks without end is rerun in linear time where that gives the same answer, and is otherwise error 32.
      - A shape is a GeoJSON object or a `[longitude, latitude]` pair. Edges are arcs of great circles, and a polygon's inside is to the left of its first ring.
      - Bit functions take integers from 0 to 2³² − 1.
      - A result beyond the query's memory, an array of over 100 million elements or a string of over 2²⁸ characters is error 32.

      ## Your own functions

      Java code can add functions under a namespace. They last until the database is closed or `dropFunction` is called.

      ```java
      database.catalog().createFunction("shop::gross", true, arguments -> arguments.get(0).asDouble() * 1.25);
      database.query("RETURN shop::gross(8)"); // 10
      ```

      The second argument says whether the result follows from the arguments alone; if so, a query may make fewer calls than it spells out.
      Many threads may call a function at once. What it throws fails the query with error 1583.
      """;

  @AutoClose private final Database database = Database.inMemory();

  @Test
  void pageIsCurrent() throws IOException {
    database.catalog().createCollection("users");
    database.catalog().createCollection("places");
    database.catalog().createCollection("texts");
    database.query("INSERT {name: 'Paris', at: [48.86, 2.35]} INTO places").close();
    database.indexes().create("places", Map.of("type", "geo", "fields", List.of("at")));
    database.indexes().create("places", Map.of("type", "fulltext", "fields", List.of("name")));
    database.query("INSERT {text: 'The quick brown fox'} INTO texts").close();
    Stream.of(
            """
            {"name": "words", "type": "text", "properties": {"locale": "en"},
             "features": ["frequency", "norm", "position", "offset"]}\
            """,
            """
            {"name": "signature", "type": "minhash",
             "properties": {"numHashes": 4, "analyzer": {"type": "segmentation"}}}\
            """)
        .forEach(analyzer -> database.analyzers().create(JsonValues.toNode(Json.parse(analyzer))));
    String view =
        """
        {"name": "notes", "type": "arangosearch",
         "links": {"texts": {"fields": {"text": {"analyzers": ["words"]}}, "storeValues": "id"}}}\
        """;
    database.views().create(JsonValues.toNode(Json.parse(view)));
    database.startJob("PAGERANK", List.of(), Map.of()).await();
    StringBuilder page = new StringBuilder(INTRODUCTION);
    Map<String, List<FunctionDescription>> families =
        FunctionCatalog.descriptions().stream()
            .collect(
                Collectors.groupingBy(
                    function -> function.family().replaceAll("(?<=.)(?=[A-Z])", " "),
                    TreeMap::new,
                    Collectors.toList()));
    page.append("\n## Built-in functions\n")
        .append(
            families.keySet().stream()
                .map(
                    family ->
                        "["
                            + family
                            + "](#"
                            + family.toLowerCase(Locale.ROOT).replace(' ', '-')
                            + ")")
                .collect(Collectors.joining(" · ", "\n", "\n")));
    families.forEach(
        (family, functions) -> {
          page.append("\n### ")
              .append(family)
              .append("\n\n| Function | Result | Example |\n|---|---|---|\n");
          functions.forEach(function -> page.append(row(function)));
        });
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, page);
    }
    assertThat(Files.readString(PAGE))
        .as("%s; its first line says how to regenerate it", PAGE)
        .isEqualTo(page.toString());
  }

  private String row(FunctionDescription function) {
    assertThat(function.example()).contains(function.name() + "(");
    Cursor answer = database.query("RETURN " + function.example());
    List<JsonNode> rows = answer.toList();
    assertThat(answer.warnings()).as(function.example()).isEmpty();
    String aliases =
        function.aliases().stream()
            .map(alias -> " Also `" + alias + "`.")
            .collect(Collectors.joining());
    return Stream.of(
            "`" + function.signature() + "`",
            function.summary() + aliases,
            "`" + function.example() + "` → `" + rows.getFirst() + "`")
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
