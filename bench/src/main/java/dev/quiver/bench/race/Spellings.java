package dev.quiver.bench.race;

import dev.quiver.engine.Database;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command that looks for spellings of the workloads' queries that are much slower than others.
 */
@Command(
    name = "spellings",
    description =
        "Respells each query, and lists the spellings that take over three times the best.")
public final class Spellings implements Callable<Integer> {
  private static final double MOST_RATIO = 3;

  /** A smaller difference is within the noise of one query. */
  private static final double NOISE_MILLISECONDS = 10;

  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(names = "--only", description = "A regular expression for the names of the queries.")
  private Pattern only = Pattern.compile("");

  @Option(
      names = "--inserted",
      description = "Also runs each query on documents that INSERT wrote.")
  private boolean inserted;

  @Option(names = "--seconds", description = "When a query is given up.")
  private double seconds = 5;

  private int tried;
  private int slow;
  private int wrong;

  @Override
  public Integer call() throws Exception {
    System.out.println("| Workload | Query | Spelling | ms | Best, ms |\n|---|---|---|--:|--:|");
    for (String name : workloads.names()) {
      Workload workload = workloads.read(name, true);
      try (Database loaded = workloads.open(workload);
          Database written = Database.inMemory()) {
        if (inserted) {
          insert(workload, written);
        }
        for (Workload.Query query : workload.queries()) {
          if (only.matcher(query.name()).find()) {
            compare(workload, query, loaded, written);
          }
        }
      }
    }
    System.out.printf("%n%d spellings: %d slow, %d with another answer%n", tried, slow, wrong);
    return wrong;
  }

  private void insert(Workload workload, Database database) {
    workload
        .load()
        .forEach(
            (name, file) -> {
              database.load("source", workloads.dataFolder(workload.name()).resolve(file));
              if (database
                  .query("FOR d IN source LIMIT 1 RETURN HAS(d, '_from')")
                  .toList()
                  .getFirst()
                  .asBoolean()) {
                database.catalog().createEdgeCollection(name);
              } else {
                database.catalog().createCollection(name);
              }
              database.query("FOR d IN source INSERT d INTO @@name", Map.of("@name", name)).close();
              database.catalog().dropCollection("source");
            });
  }

  private void compare(Workload workload, Workload.Query query, Database loaded, Database written)
      throws Exception {
    Timing original = Timing.inAnyOrder(loaded, query.aql(), seconds);
    Map<String, Timing> times = new LinkedHashMap<>(Map.of("as written", original));
    for (Map.Entry<String, String> spelling :
        Respelling.of(query.aql(), workload.load().keySet()).entrySet()) {
      times.put(spelling.getKey(), Timing.inAnyOrder(loaded, spelling.getValue(), seconds));
    }
    if (inserted) {
      times.put("inserted", Timing.inAnyOrder(written, query.aql(), seconds));
    }
    double best = times.values().stream().mapToDouble(Timing::warm).min().orElseThrow();
    tried += times.size();
    times.forEach(
        (spelling, timing) -> {
          if (timing.warm() > Math.max(MOST_RATIO * best, best + NOISE_MILLISECONDS)) {
            slow++;
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.0f | %.0f |%n",
                workload.name(),
                query.name(),
                spelling,
                timing.warm(),
                best);
          }
          if (Double.isFinite(timing.warm())
              && timing.difference(original).orElse(null) instanceof String how) {
            wrong++;
            System.out.println(query.name() + ", " + spelling + ": " + how);
          }
        });
  }
}
