package dev.quiver.bench.graph;

import dev.quiver.engine.Database;
import dev.quiver.store.disk.Folders;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The command that loads a generated graph into a stored database, and times searches and
 * algorithms on it.
 */
@Command(
    name = "graphs",
    description =
        "Times loading and traversing a graph, and PageRank and components beside JGraphT.")
public final class GraphSpeed implements Callable<Integer> {
  private static final int ITERATIONS = 20;
  private static final String REACH =
      "FOR v IN 1..99 OUTBOUND 'node/n7' link OPTIONS {order: 'bfs', uniqueVertices: 'global'}"
          + " COLLECT WITH COUNT INTO n RETURN n";
  private static final String ROUTES =
      "FOR t IN node FILTER t.id >= 1000 AND t.id < 1020"
          + " FOR p IN 1..4 OUTBOUND K_PATHS 'node/n7' TO t link"
          + " LIMIT 10000000 COLLECT WITH COUNT INTO n RETURN n";
  private static final String RANK =
      "RETURN MAX(FOR r IN PAGERANK('link', {maxIterations: "
          + ITERATIONS
          + ", tolerance: 0}) RETURN r.rank)";
  private static final String COMPONENTS =
      "RETURN 1 + MAX(FOR r IN WEAKLY_CONNECTED_COMPONENTS('link') RETURN r.component)";

  @Option(names = "--edges", description = "The size of the graph.")
  private long edges = 1 << 23;

  @Option(
      names = "--alone",
      description = "Leaves out JGraphT, which needs 100 bytes of heap an edge.")
  private boolean alone;

  @Option(
      names = "--data",
      description = "The folder for the graph's files, which are deleted afterwards.")
  private Path data = Path.of("bench", "target", "data");

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory(Files.createDirectories(data), "graphs");
    try {
      return run(new RandomGraph(edges), folder) ? 0 : 1;
    } finally {
      Folders.delete(folder);
    }
  }

  /** Gives whether the answers agree. */
  private boolean run(RandomGraph graph, Path folder) throws IOException {
    Path stored = folder.resolve("database");
    graph.write(folder.resolve("node.csv"), folder.resolve("link.csv"));
    System.out.println("| Step | Seconds | Answer |\n|---|--:|--:|");
    try (Database database = Database.open(stored)) {
      time(
          "Load the CSV files",
          1,
          () -> {
            database.load("node", folder.resolve("node.csv"));
            database.load("link", folder.resolve("link.csv"));
            return ask(database, "RETURN LENGTH(link)");
          });
    }
    long documents = size(stored);
    try (Database database = Database.open(stored)) {
      time("First whole-graph search", 1, () -> ask(database, REACH));
    }
    System.out.printf(
        Locale.ROOT,
        "| Bytes an edge of the stored adjacency, both directions | | %.1f |%n",
        (size(stored) - documents) / (double) edges);
    double rank;
    double components;
    try (Database database = Database.open(stored)) {
      time("First search after reopening", 1, () -> ask(database, REACH));
      time("Whole-graph search", 5, () -> ask(database, REACH));
      time("K_PATHS from the largest hub to 20 vertices", 2, () -> ask(database, ROUTES));
      rank = time("PageRank", 2, () -> ask(database, RANK));
      components = time("Weak components", 3, () -> ask(database, COMPONENTS));
    }
    if (alone) {
      return true;
    }
    JGraphT peer = JGraphT.of(graph);
    double peerRank = time("PageRank in JGraphT", 2, () -> peer.greatestRank(ITERATIONS));
    double peerComponents = time("Weak components in JGraphT", 2, peer::components);
    return Math.abs(rank - peerRank) <= 1e-7 * rank && components == peerComponents;
  }

  private static double ask(Database database, String aql) {
    return database.query(aql).toList().getFirst().asDouble();
  }

  /** Prints the best time of the runs, and gives the answer. */
  private static double time(String step, int runs, DoubleSupplier work) {
    long best = Long.MAX_VALUE;
    double answer = 0;
    for (int run = 0; run < runs; run++) {
      long started = System.nanoTime();
      answer = work.getAsDouble();
      best = Math.min(best, System.nanoTime() - started);
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3f | %s |%n",
        step,
        best / 1e9,
        BigDecimal.valueOf(answer).round(new MathContext(9)).stripTrailingZeros().toPlainString());
    return answer;
  }

  private static long size(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
