package dev.quiver.bench.race;

import dev.quiver.engine.Database;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command that times the planner on the workloads' queries, once the JIT has compiled it. */
@Command(
    name = "planning",
    description = "Times the planning of each workload's queries, without the plan cache.")
public final class PlanningSpeed implements Callable<Integer> {
  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(
      names = "--rounds",
      description = "How often each query is planned; the later half counts.")
  private int rounds = 200;

  @Override
  public Integer call() throws Exception {
    System.out.println("| Workload | Median query, ms | Slowest query, ms |\n|---|--:|--:|");
    for (String name : workloads.names()) {
      Workload workload = workloads.read(name, true);
      try (Database database = workloads.open(workload)) {
        double[] times = time(database, workload.queries());
        System.out.printf(
            Locale.ROOT,
            "| %s | %.2f | %.2f |%n",
            name,
            times[times.length / 2],
            times[times.length - 1]);
      }
    }
    return 0;
  }

  /** Each query's median in milliseconds, from the least up. */
  private double[] time(Database database, List<Workload.Query> queries) {
    double[][] times = new double[queries.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int query = 0; query < times.length; query++) {
        // The plan cache knows a query by its text.
        String text = queries.get(query).aql() + " // " + round;
        long started = System.nanoTime();
        var _ = database.explain(text, Map.of());
        times[query][round] = (System.nanoTime() - started) / 1e6;
      }
    }
    return Arrays.stream(times)
        .mapToDouble(all -> Arrays.stream(all, rounds / 2, rounds).sorted().toArray()[rounds / 4])
        .sorted()
        .toArray();
  }
}
