package dev.quiver.bench.race;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command that generates workloads, races Quiver against the peers and prints the ratios. Each
 * workload gets a new Quiver process, so that none finds the JIT warmed by another.
 */
@Command(
    name = "race",
    description = "Races Quiver against its peers, and fails if an answer differs.")
public final class Race implements Callable<Integer> {
  /** The time between the opening of the database and the first question. */
  private static final Duration IDLE = Duration.ofSeconds(10);

  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(names = "--only", description = "Runs the queries whose names contain this pattern.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--core", description = "Leaves out each workload's wider set of queries.")
  private boolean core;

  @Option(names = "--runs", description = "The most runs of one query.")
  private int runs = 10;

  @Option(names = "--shuffle", description = "Asks a workload's queries in random order.")
  private boolean shuffle;

  @Option(
      names = "--reuse-peers",
      description = "Takes the peers' earlier times: for tuning, not for reports.")
  private boolean reusePeers;

  @Option(names = "--storage", description = "Where Quiver's data is: ${COMPLETION-CANDIDATES}.")
  private Storage storage = Storage.STORED;

  @Option(
      names = "--quiver",
      description = "A launcher to race. Given several times, it races each in turn.")
  private List<Path> launchers = new ArrayList<>();

  @Option(names = "--embedded", description = "Also races Quiver inside a plain Java program.")
  private boolean embedded;

  @Option(names = "--chart", description = "Writes an SVG chart of the first launcher's ratios.")
  private @Nullable Path chart;

  private int failures;

  @Override
  public Integer call() throws Exception {
    SequencedMap<String, List<Result>> charted = new LinkedHashMap<>();
    for (String name : workloads.names()) {
      Workload workload = workloads.read(name, !core);
      workload = storage == Storage.ATTACHED ? workload.overParquet() : workload;
      Path folder = workloads.dataFolder(name);
      Generator.generate(workload, folder);
      List<Workload.Query> queries = new ArrayList<>(workload.queries());
      queries.removeIf(query -> !only.matcher(query.name()).find());
      if (shuffle) {
        Collections.shuffle(queries);
      }
      Map<Workload.Query, Map<String, Timing>> peers =
          new Peers(workload, folder).measure(queries, runs, reusePeers);
      Path database = storage.prepare(workload, folder);
      List<String> attachments = storage.attachments(workload, folder);
      for (Path launcher : launchers.isEmpty() ? List.of(WorkloadFlags.LAUNCHER) : launchers) {
        String title = launchers.size() > 1 ? name + ", by " + launcher : name;
        charted.putIfAbsent(
            name, race(title, new ServerProcess(launcher, database, attachments), queries, peers));
      }
      if (embedded) {
        race(name + ", embedded", EmbeddingProgram.start(database, attachments), queries, peers);
      }
    }
    if (chart != null) {
      Files.writeString(chart, Chart.draw(charted));
    }
    return failures == 0 ? 0 : 1;
  }

  private List<Result> race(
      String title,
      Contender quiver,
      List<Workload.Query> queries,
      Map<Workload.Query, Map<String, Timing>> peers)
      throws Exception {
    List<Result> results = new ArrayList<>();
    try {
      Thread.sleep(IDLE);
      for (Workload.Query query : queries) {
        try {
          Timing timing = Timing.measure(quiver, query.aql(), runs);
          results.add(check(title, new Result(query, timing, requireNonNull(peers.get(query)))));
        } catch (IOException e) {
          fail(title, query, e.getMessage());
        }
      }
    } finally {
      quiver.close();
    }
    results.sort(Comparator.comparingInt(result -> result.query().position()));
    print(title, results);
    return results;
  }

  private Result check(String title, Result result) throws IOException {
    if (result.peers().isEmpty()) {
      throw new IOException("no peer has a form of this query");
    }
    result
        .peers()
        .forEach(
            (peer, other) ->
                result
                    .quiver()
                    .difference(other)
                    .ifPresent(
                        how -> fail(title, result.query(), "differs from " + peer + ": " + how)));
    return result;
  }

  private void fail(String title, Workload.Query query, @Nullable String problem) {
    failures++;
    System.err.println("FAILED " + title + " " + query.name() + ": " + problem);
  }

  private static void print(String title, List<Result> rows) {
    System.out.println("\n### " + title + "\n\n" + Result.TABLE_HEAD);
    rows.forEach(row -> System.out.println(row.tableRow()));
    List<Result> first = rows.stream().filter(row -> !row.query().wide()).toList();
    if (!first.isEmpty() && first.size() < rows.size()) {
      printMean("the first " + first.size(), first);
    }
    printMean("all " + rows.size(), rows);
  }

  private static void printMean(String which, List<Result> rows) {
    System.out.printf(
        Locale.ROOT,
        "| **Geometric mean of %s** | | | **%.2f** | | | **%.2f** | |%n",
        which,
        Result.geometricMean(rows, Result::firstRatio),
        Result.geometricMean(rows, Result::warmRatio));
  }
}
