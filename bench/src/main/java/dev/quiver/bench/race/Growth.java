package dev.quiver.bench.race;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command that shows how Quiver's time and memory follow the data's size and the threads. */
@Command(
    name = "growth",
    description = "Times queries at two sizes, ten times apart, and on one thread.")
public final class Growth implements Callable<Integer> {
  private static final int RUNS = 16;

  @Option(names = "--rows", description = "The rows, and the edges, of the smaller size.")
  private long rows = 2_000_000;

  @Option(names = "--workloads", description = "The folder of the workload files.")
  private Path workloads = Path.of("bench", "workloads");

  @Option(names = "--data", description = "The folder for the generated data.")
  private Path data = Path.of("bench", "target", "data");

  private record Cost(double milliseconds, long bytes) {}

  @Override
  public Integer call() throws Exception {
    int threads = Runtime.getRuntime().availableProcessors();
    // A first pass is left out, so that the JIT has done its work before any that counts.
    var _ = measure(10 * rows, threads);
    Map<String, Cost> large = measure(10 * rows, threads);
    Map<String, Cost> small = measure(rows, threads);
    Map<String, Cost> alone = measure(10 * rows, 1);
    System.out.printf(
        Locale.ROOT,
        "| Query | %,d rows, ms | %,d rows, ms | Time | Memory | %d threads over one"
            + " |%n|---|--:|--:|--:|--:|--:|%n",
        rows,
        10 * rows,
        threads);
    large.forEach(
        (name, cost) -> {
          Cost base = Objects.requireNonNull(small.get(name));
          System.out.printf(
              Locale.ROOT,
              "| %s | %.1f | %.1f | %.1f× | %.1f× | %.2f× |%n",
              name,
              base.milliseconds(),
              cost.milliseconds(),
              cost.milliseconds() / base.milliseconds(),
              (double) cost.bytes() / (double) base.bytes(),
              Objects.requireNonNull(alone.get(name)).milliseconds() / cost.milliseconds());
        });
    return 0;
  }

  private Map<String, Cost> measure(long size, int threads) throws Exception {
    Path folder = Files.createDirectories(data.resolve("growth-" + size).toAbsolutePath());
    Files.writeString(
        folder.resolve("growth.toml"),
        Files.readString(workloads.resolve("growth.toml")).replace("ROWS", Long.toString(size)));
    Workload workload = Workload.read(folder, "growth", false);
    Generator.generate(workload, folder);
    Map<String, Cost> costs = new LinkedHashMap<>();
    try (Database database =
        Database.open(
            Storage.REUSED.prepare(workload, folder),
            DatabaseOptions.defaults().withThreads(threads))) {
      for (Workload.Query query : workload.queries()) {
        Timing timing =
            Timing.measure(aql -> Contender.Answer.of(database, aql), query.aql(), RUNS);
        try (Cursor cursor = database.query(query.aql())) {
          var _ = cursor.toList();
          costs.put(
              query.name(), new Cost(timing.warm(), Math.max(1, cursor.statistics().peakMemory())));
        }
      }
    }
    return costs;
  }
}
