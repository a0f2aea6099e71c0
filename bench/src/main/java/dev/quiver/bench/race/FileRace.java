package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.duckdb.DuckDBDriver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command that times whole processes, from their start to the last row of a query over files.
 */
@Command(
    name = "files",
    description =
        "Races 'quiver query --load' against a Java program that asks DuckDB, process against"
            + " process.")
public final class FileRace implements Callable<Integer> {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Of each workload, the queries that are asked of each form of its files. */
  private static final List<Question> QUESTIONS =
      Stream.of(
              "groupby parquet q1 q3 q4",
              "groupby text q1 q3 q4",
              "documents parquet nested-keys unnest-objects",
              "documents text nested-keys unnest-objects top-ten",
              "tpch parquet q01 q03 q06",
              "tpch text q01 q03 q06",
              "clicks parquet q02 q12 q20 q36")
          .map(line -> List.of(line.split(" ", -1)))
          .flatMap(
              words ->
                  words.stream()
                      .skip(2)
                      .map(
                          query ->
                              new Question(words.get(0), words.get(1).equals("parquet"), query)))
          .toList();

  /** So many copies of the largest Parquet file take over 10 GB. */
  private static final int COPIES = 16;

  @Mixin private WorkloadFlags workloads = new WorkloadFlags();

  @Option(names = "--runs", description = "The runs of each process; the median counts.")
  private int runs = 3;

  @Option(names = "--quiver", description = "The launcher.")
  private Path launcher = WorkloadFlags.LAUNCHER;

  @Option(names = "--only", description = "Runs the lines whose labels contain this pattern.")
  private Pattern only = Pattern.compile("");

  @Option(
      names = "--large",
      description = "Instead, groups 10 GB of Parquet files in a heap of 512 MB.")
  private boolean large;

  /** The query is named by the start of its name. */
  private record Question(String workload, boolean parquet, String query) {}

  private int failures;

  @Override
  public Integer call() throws Exception {
    System.out.println(
        "| Workload | Files | Query | Quiver, s | DuckDB, s | Ratio |\n|---|---|---|--:|--:|--:|");
    if (large) {
      raceLarge();
      return failures == 0 ? 0 : 1;
    }
    List<Double> ratios = new ArrayList<>();
    for (Question question : QUESTIONS) {
      Workload workload = workloads.read(question.workload(), false);
      workload = question.parquet() ? workload.overParquet() : workload;
      Workload.Query query =
          workload.queries().stream()
              .filter(each -> (each.name() + "-").startsWith(question.query() + "-"))
              .findFirst()
              .orElseThrow();
      String file = workload.load().values().iterator().next();
      String label =
          String.join(
              " | ", workload.name(), file.substring(file.lastIndexOf('.') + 1), query.name());
      if (only.matcher(label).find() && workloads.includes(workload.name())) {
        Path folder = workloads.dataFolder(workload.name());
        Generator.generate(workload, folder);
        ratios.add(race(label, workload.load(), query, folder, ""));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| **Geometric mean of %d** | | | | | **%.2f** |%n",
        ratios.size(),
        Math.exp(ratios.stream().mapToDouble(Math::log).average().orElse(Double.NaN)));
    return failures == 0 ? 0 : 1;
  }

  private void raceLarge() throws Exception {
    Workload workload = workloads.read("clicks", false);
    Path folder = workloads.dataFolder("clicks");
    Generator.generate(workload, folder);
    Path copies = Files.createDirectories(folder.resolve("copies"));
    for (int copy = 0; copy < COPIES; copy++) {
      Path link = copies.resolve(copy + ".parquet");
      Files.deleteIfExists(link);
      Files.createLink(link, folder.resolve("hits.parquet"));
    }
    for (Workload.Query query : workload.queries()) {
      if (query.name().matches("q(08|12|22)-.*")) {
        race(
            "clicks | " + COPIES + " parquet | " + query.name(),
            Map.of("hits", "copies/*.parquet"),
            query,
            folder,
            "-Xmx512m");
      }
    }
  }

  /** Each engine is given only the files that the query names. */
  private double race(
      String label, Map<String, String> files, Workload.Query query, Path folder, String flags)
      throws Exception {
    List<String> quiver = new ArrayList<>(List.of(launcher.toAbsolutePath().toString(), "query"));
    List<String> duckDb =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                location(DuckDbProgram.class) + File.pathSeparator + location(DuckDBDriver.class),
                DuckDbProgram.class.getName()));
    List<String> tables = new ArrayList<>();
    files.forEach(
        (collection, file) -> {
          if (Pattern.compile("\\b" + collection + "\\b").matcher(query.aql()).find()) {
            quiver.addAll(List.of("--load", collection + "=" + file));
            tables.add(collection + " AS NOT MATERIALIZED (FROM '" + file + "')");
          }
        });
    quiver.add(query.aql());
    duckDb.add("WITH " + String.join(", ", tables) + " FROM (" + query.texts().get("sql") + ")");
    List<Contender.Answer> ours = new ArrayList<>();
    List<Contender.Answer> theirs = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      ours.add(run(quiver, folder, flags));
      theirs.add(run(duckDb, folder, ""));
    }
    Timing own = median(ours);
    Timing peer = median(theirs);
    own.difference(peer)
        .ifPresent(
            difference -> {
              failures++;
              System.err.println("FAILED " + label + ": " + difference);
            });
    double ratio = own.warm() / peer.warm();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f | %.2f |%n",
        label,
        own.warm() / 1000,
        peer.warm() / 1000,
        ratio);
    return ratio;
  }

  private static String location(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  private static Timing median(List<Contender.Answer> answers) {
    double[] times =
        answers.stream().mapToDouble(Contender.Answer::milliseconds).sorted().toArray();
    return new Timing(
        answers.getFirst().milliseconds(), times[times.length / 2], answers.getFirst().rows());
  }

  private static Contender.Answer run(List<String> command, Path folder, String flags)
      throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().merge("QUIVER_OPTS", flags, (given, more) -> given + " " + more);
    long started = System.nanoTime();
    Process process = builder.start();
    byte[] output = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException("this failed: " + command);
    }
    double milliseconds = (System.nanoTime() - started) / 1e6;
    List<JsonNode> rows = new ArrayList<>();
    for (String line : new String(output, UTF_8).lines().toList()) {
      rows.add(JSON.readTree(line));
    }
    return new Contender.Answer(rows, milliseconds);
  }
}
