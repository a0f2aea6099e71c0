package dev.quiver.bench.race;

import dev.quiver.engine.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that choose a race's workloads and say where their files are. */
final class WorkloadFlags {
  static final Path LAUNCHER = Path.of("target", "launcher", "current", "bin", "quiver");

  @Parameters(paramLabel = "WORKLOAD", description = "Workloads to run. Default: all.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--workloads", description = "The folder of the workload files.")
  private Path workloads = Path.of("bench", "workloads");

  @Option(names = "--data", description = "The folder for the generated data.")
  private Path data = Path.of("bench", "target", "data");

  List<String> names() {
    return names.isEmpty()
        ? List.of("groupby", "documents", "tpch", "graph", "clicks", "social")
        : names;
  }

  /** Whether the workload was named, or none was. */
  boolean includes(String name) {
    return names.isEmpty() || names.contains(name);
  }

  Workload read(String name, boolean wide) throws IOException {
    return Workload.read(workloads, name, wide);
  }

  Path dataFolder(String name) {
    return data.resolve(name).toAbsolutePath();
  }

  /** The workload's stored database, which is made if no earlier run has left one. */
  Database open(Workload workload) throws IOException, SQLException {
    Generator.generate(workload, dataFolder(workload.name()));
    return Database.open(Storage.REUSED.prepare(workload, dataFolder(workload.name())));
  }
}
