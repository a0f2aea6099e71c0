package dev.quiver.bench.race;

import static java.util.Objects.requireNonNull;

import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.QuiverException;
import java.nio.file.Files;
import java.nio.file.Path;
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

/** The command that generates workloads, races Quiver against the peers and prints the ratios. */
@Command(
    name = "race",
    description = "Races Quiver against its peers, and fails if an answer differs.")
public final class Race implements Callable<Integer> {
  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(names = "--only", description = "Runs the queries whose names contain this pattern.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--wide", description = "Adds each workload's wider set of queries.")
  private boolean wide;

  @Option(names = "--runs", description = "The most runs of one query.")
  private int runs = 10;

  @Option(names = "--threads", description = "Quiver's threads; the peers use all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--memory-limit", description = "Quiver's memory limit in bytes.")
  private @Nullable Long memoryLimit;

  @Option(names = "--shuffle", description = "Mixes the queries of all workloads in random order.")
  private boolean shuffle;

  @Option(
      names = "--reuse-peers",
      description = "Takes the peers' earlier times: for tuning, not for reports.")
  private boolean reusePeers;

  @Option(names = "--storage", description = "Where Quiver's data is: ${COMPLETION-CANDIDATES}.")
  private QuiverContender.Storage storage = QuiverContender.Storage.STORED;

  @Option(names = "--profile", description = "Prints each query's profiled plan.")
  private boolean profile;

  @Option(names = "--chart", description = "Writes an SVG chart of the ratios.")
  private @Nullable Path chart;

  private final SequencedMap<String, List<Result>> results = new LinkedHashMap<>();
  private int failures;

  private record Entry(
      String workload, QuiverContender quiver, Workload.Query query, Map<String, Timing> peers) {}

  @Override
  public Integer call() throws Exception {
    List<Entry> entries = new ArrayList<>();
    for (String name : workloads.names()) {
      entries.addAll(prepare(name));
    }
    if (shuffle) {
      Collections.shuffle(entries);
    }
    for (Entry entry : entries) {
      try {
        race(entry);
      } catch (QuiverException e) {
        fail(entry, e.getMessage());
      }
    }
    entries.stream().map(Entry::quiver).distinct().forEach(QuiverContender::close);
    results.forEach(Race::print);
    if (chart != null) {
      Files.writeString(chart, Chart.draw(results));
    }
    return failures == 0 ? 0 : 1;
  }

  private List<Entry> prepare(String name) throws Exception {
    Workload workload = workloads.read(name, wide);
    workload = storage == QuiverContender.Storage.ATTACHED ? workload.overParquet() : workload;
    Path folder = workloads.dataFolder(name);
    Generator.generate(workload, folder);
    List<Workload.Query> queries =
        workload.queries().stream().filter(query -> only.matcher(query.name()).find()).toList();
    Map<Workload.Query, Map<String, Timing>> peers =
        new Peers(workload, folder).measure(queries, runs, reusePeers);
    DatabaseOptions options = DatabaseOptions.defaults().withThreads(threads);
    long started = System.nanoTime();
    QuiverContender quiver =
        new QuiverContender(
            workload,
            folder,
            storage,
            memoryLimit == null ? options : options.withMemoryLimit(memoryLimit));
    System.err.printf("%s was ready in %.1f s%n", name, (System.nanoTime() - started) / 1e9);
    results.put(name, new ArrayList<>());
    return queries.stream()
        .map(query -> new Entry(name, quiver, query, requireNonNull(peers.get(query))))
        .toList();
  }

  private void race(Entry entry) throws Exception {
    if (entry.peers().isEmpty()) {
      fail(entry, "no peer has a form of this query");
      return;
    }
    String aql = entry.query().aql();
    Timing timing = Timing.measure(entry.quiver(), aql, runs);
    entry
        .peers()
        .forEach(
            (peer, other) ->
                timing
                    .difference(other)
                    .ifPresent(
                        difference -> fail(entry, "differs from " + peer + ": " + difference)));
    Map.Entry<String, Timing> fastest =
        Collections.min(
            entry.peers().entrySet(), Comparator.comparingDouble(peer -> peer.getValue().warm()));
    Result result = new Result(entry.query(), timing, fastest.getKey(), fastest.getValue());
    requireNonNull(results.get(entry.workload())).add(result);
    if (profile) {
      System.err.println(result.tableRow() + "\n" + entry.quiver().profile(aql));
    }
  }

  private void fail(Entry entry, @Nullable String problem) {
    failures++;
    System.err.println("FAILED " + entry.workload() + " " + entry.query().name() + ": " + problem);
  }

  private static void print(String workload, List<Result> rows) {
    rows.sort(Comparator.comparingInt(result -> result.query().position()));
    System.out.println("\n### " + workload + "\n\n" + Result.TABLE_HEAD);
    rows.forEach(row -> System.out.println(row.tableRow()));
    List<Result> core = rows.stream().filter(row -> !row.query().wide()).toList();
    if (!core.isEmpty() && core.size() < rows.size()) {
      printMean("the first " + core.size(), core);
    }
    printMean("all " + rows.size(), rows);
  }

  private static void printMean(String which, List<Result> rows) {
    System.out.printf(
        Locale.ROOT,
        "| **Geometric mean of %s** | | | | | **%.2f** |%n",
        which,
        Result.geometricMean(rows));
  }
}
