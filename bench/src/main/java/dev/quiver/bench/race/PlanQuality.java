package dev.quiver.bench.race;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.QueryOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command that shows how far estimates are off, and how much of the time only one thread works.
 */
@Command(
    name = "estimates",
    description = "Reports each workload's estimation error, and its share of time on one thread.")
public final class PlanQuality implements Callable<Integer> {
  private static final int WARM_UP_RUNS = 10;
  private static final int TIMED_RUNS = 3;

  /** A profile's line starts with the estimate and the rows found. A constant gives no rows. */
  private static final Pattern FIGURES =
      Pattern.compile("(?m)^ *([\\d,]+) +([\\d,]+) (?!.* CONSTANT )");

  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(names = "--each", description = "Also gives a line for each query.")
  private boolean each;

  /** Nanoseconds in all, and those in which at most one thread was working. */
  private record Usage(long all, long serial) {
    Usage plus(Usage other) {
      return new Usage(all + other.all, serial + other.serial);
    }

    double serialShare() {
      return (double) serial / (double) Math.max(1, all);
    }
  }

  @Override
  public Integer call() throws Exception {
    System.out.println(
        "| Workload | Median q-error | 90th percentile | Worst | On one thread |\n"
            + "|---|--:|--:|--:|--:|");
    for (String name : workloads.names()) {
      Workload workload = workloads.read(name, true);
      List<Double> errors = new ArrayList<>();
      Usage total = new Usage(0, 0);
      try (Database database = workloads.open(workload)) {
        for (Workload.Query query : workload.queries()) {
          List<Double> own = errors(database, query.aql());
          Usage usage = usage(database, query.aql());
          errors.addAll(own);
          total = total.plus(usage);
          if (each) {
            print(name + " " + query.name(), own, usage);
          }
        }
      }
      print(name, errors, total);
    }
    return 0;
  }

  /** For each operator, the factor between its estimate and its rows. */
  private static List<Double> errors(Database database, String query) {
    // A scan's estimate is for its own conditions, and not for what a join later tells it to skip.
    QueryOptions options =
        QueryOptions.defaults()
            .withProfile(true)
            .withOptimizerRules(List.of("-push-down-dynamic-filters"));
    try (Cursor cursor = database.query(query, Map.of(), options)) {
      cursor.forEach(_ -> {});
      return FIGURES
          .matcher(cursor.plan().toString())
          .results()
          .map(
              line -> {
                double ratio = rows(line.group(1)) / rows(line.group(2));
                return Math.max(ratio, 1 / ratio);
              })
          .toList();
    }
  }

  private static double rows(String figure) {
    return Math.max(1, Double.parseDouble(figure.replace(",", "")));
  }

  /**
   * Looks at the threads' states. Their processor time would also show what the JIT takes from
   * them.
   */
  private static Usage usage(Database database, String query) throws Exception {
    for (int run = 0; run < WARM_UP_RUNS; run++) {
      database.query(query).close();
    }
    FutureTask<Boolean> runs =
        new FutureTask<>(
            () -> IntStream.range(0, TIMED_RUNS).forEach(_ -> database.query(query).close()), true);
    List<Thread> threads = new ArrayList<>(Thread.getAllStackTraces().keySet());
    threads.removeIf(thread -> !thread.getName().startsWith("quiver-"));
    threads.add(Thread.ofPlatform().start(runs));
    Usage usage = new Usage(0, 0);
    while (!runs.isDone()) {
      long started = System.nanoTime();
      long working =
          threads.stream().filter(thread -> thread.getState() == Thread.State.RUNNABLE).count();
      // The sleep is longer while all cores are busy, so each look counts for its own time.
      Thread.sleep(1);
      long elapsed = System.nanoTime() - started;
      usage = usage.plus(new Usage(elapsed, working <= 1 ? elapsed : 0));
    }
    runs.get();
    return usage;
  }

  private static void print(String name, List<Double> errors, Usage usage) {
    List<Double> sorted = errors.stream().sorted().toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %,.0f | %.0f%% |%n",
        name,
        sorted.get(sorted.size() / 2),
        sorted.get(sorted.size() * 9 / 10),
        sorted.getLast(),
        100 * usage.serialShare());
  }
}
