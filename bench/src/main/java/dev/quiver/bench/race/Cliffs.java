package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.quiver.engine.Database;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command that times queries which are easy to run in quadratic time against easier ones. */
@Command(name = "cliffs", description = "Times each query of cliffs.toml against its reference.")
public final class Cliffs implements Callable<Integer> {
  private static final double MOST_RATIO = 10;
  private static final double ALWAYS_ALLOWED_MILLISECONDS = 200;

  @Parameters(paramLabel = "CASE", description = "Cases to run. Default: all.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--file", description = "The cases.")
  private Path file = Path.of("bench", "workloads", "cliffs.toml");

  @Option(names = "--seconds", description = "When a query is given up.")
  private double seconds = 5;

  @Override
  public Integer call() throws Exception {
    System.out.println(
        "| Case | Reference, ms | Query, ms | Other spellings, ms |\n|---|--:|--:|---|");
    List<String> faults = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry :
        new TomlMapper().readTree(Files.readString(file)).properties()) {
      if (names.isEmpty() || names.contains(entry.getKey())) {
        run(entry.getKey(), entry.getValue(), faults);
      }
    }
    faults.forEach(System.out::println);
    return faults.isEmpty() ? 0 : 1;
  }

  private void run(String name, JsonNode pair, List<String> faults) throws Exception {
    try (Database database = Database.inMemory()) {
      for (JsonNode data : pair.path("data")) {
        if (data.path("edges").asBoolean()) {
          database.catalog().createEdgeCollection(data.path("name").asText());
        } else {
          database.catalog().createCollection(data.path("name").asText());
        }
        database.query(data.path("insert").asText()).close();
      }
      Timing reference = Timing.inAnyOrder(database, pair.path("reference").asText(), seconds);
      List<String> queries = new ArrayList<>(List.of(pair.path("query").asText()));
      queries.addAll(Workload.strings(pair.path("others")));
      List<String> times = new ArrayList<>();
      for (String query : queries) {
        Timing timing = Timing.inAnyOrder(database, query, seconds);
        times.add(String.format(Locale.ROOT, "%.0f", timing.warm()));
        if (timing.warm() > Math.max(ALWAYS_ALLOWED_MILLISECONDS, MOST_RATIO * reference.warm())) {
          faults.add("Too slow: " + query);
        } else {
          timing.difference(reference).ifPresent(how -> faults.add(how + ": " + query));
        }
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f | %s | %s |%n",
          name,
          reference.warm(),
          times.getFirst(),
          String.join(", ", times.subList(1, times.size())));
    }
  }
}
