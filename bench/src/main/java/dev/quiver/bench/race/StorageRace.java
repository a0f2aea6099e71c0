package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.engine.Database;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The command that compares importing with DuckDB's, and times the opening of what was stored. */
@Command(
    name = "storage",
    description = "Imports each workload's files, and prints time and size beside DuckDB's.")
public final class StorageRace implements Callable<Integer> {
  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  private record Import(double seconds, double megabytes) {}

  @Override
  public Integer call() throws Exception {
    System.out.println(
        "| Workload | Quiver s | DuckDB s | Ratio | Quiver MB | DuckDB MB | Ratio | Opening ms |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (String name : workloads.names()) {
      Workload workload = workloads.read(name, false);
      Path folder = workloads.dataFolder(name);
      Generator.generate(workload, folder);
      Path scratch = Files.createTempDirectory(folder, "import");
      try {
        Import duckDb = importToDuckDb(workload, folder, scratch.resolve("duckdb"));
        Import quiver = importToQuiver(workload, folder, scratch.resolve("quiver"));
        System.out.printf(
            Locale.ROOT,
            "| %s | %.1f | %.1f | %.2f | %.0f | %.0f | %.2f | %s |%n",
            name,
            quiver.seconds(),
            duckDb.seconds(),
            quiver.seconds() / duckDb.seconds(),
            quiver.megabytes(),
            duckDb.megabytes(),
            quiver.megabytes() / duckDb.megabytes(),
            openInNewProcess(scratch.resolve("quiver")));
      } finally {
        for (Path file : walk(scratch).reversed()) {
          Files.delete(file);
        }
      }
    }
    return 0;
  }

  /** DuckDB reads the same files as Quiver, and like it without a schema. */
  private static Import importToDuckDb(Workload workload, Path folder, Path target)
      throws IOException, SQLException {
    long started;
    try (DuckDb duckDb = new DuckDb(folder, target.toString())) {
      started = System.nanoTime();
      duckDb.execute(
          workload.load().entrySet().stream()
              .map(
                  entry ->
                      "CREATE TABLE \"" + entry.getKey() + "\" AS FROM '" + entry.getValue() + "'")
              .toList());
    }
    return finish(started, target);
  }

  private static Import importToQuiver(Workload workload, Path folder, Path target)
      throws IOException {
    long started;
    try (Database database = Database.open(target)) {
      started = System.nanoTime();
      workload
          .load()
          .forEach((collection, file) -> database.load(collection, folder.resolve(file)));
    }
    return finish(started, target);
  }

  private static Import finish(long started, Path stored) throws IOException {
    double seconds = (System.nanoTime() - started) / 1e9;
    return new Import(
        seconds,
        walk(stored).stream()
                .filter(Files::isRegularFile)
                .mapToLong(file -> file.toFile().length())
                .sum()
            / 1e6);
  }

  private static List<Path> walk(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.toList();
    }
  }

  private static String openInNewProcess(Path stored) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Opening.class.getName(),
            stored.toString()));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String milliseconds = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException("opening " + stored + " failed");
    }
    return milliseconds;
  }

  /** Prints what opening a database adds, in a JVM that has only run a query in memory. */
  static final class Opening {
    private Opening() {}

    public static void main(String[] arguments) {
      try (Database database = Database.inMemory()) {
        database.query("RETURN 1").close();
      }
      long started = System.nanoTime();
      try (Database _ = Database.open(Path.of(arguments[0]))) {
        System.out.println((System.nanoTime() - started) / 1_000_000);
      }
    }
  }
}
