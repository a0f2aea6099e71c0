package dev.quiver.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.server.QuiverServer;
import dev.quiver.store.disk.Folders;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The server and its clients in one process, on loopback, with a database on disk. */
@Command(
    name = "server",
    description =
        "Times what HTTP adds to a small query, then has many clients read and write at once.")
public final class ServerBench implements Callable<Integer> {
  static final String SMALL_QUERY = "FOR a IN accounts FILTER a._key == @key RETURN a";

  private static final int WARM_UP_ROUNDS = 20_000;
  private static final int TIMED_ROUNDS = 5_000;
  private static final int SAMPLES = 6;

  @Option(names = "--clients", description = "How many clients run at once.")
  int clients = 32;

  @Option(names = "--seconds", description = "How long they run.")
  int seconds = 60;

  private final LongAdder steps = new LongAdder();
  private final Queue<String> errors = new ConcurrentLinkedQueue<>();
  private volatile boolean stopped;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("quiver-server");
    try {
      List<Shopper> shoppers;
      try (Database database = Database.open(folder);
          QuiverServer server = QuiverServer.start(database, 0)) {
        database.catalog().createCollection("accounts");
        database.catalog().createCollection("orders");
        database
            .query(
                "FOR i IN 1..@count INSERT {_key: TO_STRING(i - 1), balance: 0} INTO accounts",
                Map.of("count", Shopper.ACCOUNTS))
            .close();
        overhead(database, server.uri());
        shoppers = load(database, server.uri());
      }
      return verify(folder, shoppers) ? 0 : 1;
    } finally {
      Folders.delete(folder);
    }
  }

  private static void overhead(Database database, URI server) throws IOException {
    long[] direct = new long[TIMED_ROUNDS];
    long[] remote = new long[TIMED_ROUNDS];
    try (Connection connection = new Connection(server)) {
      for (int round = 0; round < WARM_UP_ROUNDS + TIMED_ROUNDS; round++) {
        String key = Integer.toString(round % Shopper.ACCOUNTS);
        long start = System.nanoTime();
        JsonNode expected = database.query(SMALL_QUERY, Map.of("key", key)).toList().getFirst();
        long middle = System.nanoTime();
        Value answer =
            connection.send(
                "POST",
                "cursor",
                "{'query': '" + SMALL_QUERY + "', 'bindVars': {'key': '" + key + "'}}");
        remote[round % TIMED_ROUNDS] = System.nanoTime() - middle;
        direct[round % TIMED_ROUNDS] = middle - start;
        if (!answer.attribute("result").equals(new ArrayValue(List.of(JsonValues.of(expected))))) {
          throw new IllegalStateException("HTTP gave " + answer + " for " + expected);
        }
      }
    }
    Arrays.sort(direct);
    Arrays.sort(remote);
    for (int percentile : new int[] {50, 99}) {
      int at = TIMED_ROUNDS * percentile / 100;
      System.out.printf(
          Locale.ROOT,
          "small query, p%d: API %.3f ms, HTTP %.3f ms, added %.3f ms%n",
          percentile,
          (double) direct[at] / 1e6,
          (double) remote[at] / 1e6,
          (double) (remote[at] - direct[at]) / 1e6);
    }
  }

  private List<Shopper> load(Database database, URI server)
      throws IOException, InterruptedException {
    List<Shopper> shoppers = new ArrayList<>();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      try {
        for (int number = 0; number < clients; number++) {
          Connection connection = new Connection(server);
          Shopper shopper = new Shopper(number, connection);
          shoppers.add(shopper);
          threads.execute(() -> shop(shopper, connection));
        }
        for (int sample = 1; sample <= SAMPLES; sample++) {
          Thread.sleep(seconds * 1000L / SAMPLES);
          System.gc();
          System.out.printf(
              Locale.ROOT,
              "%3d s: %,9d operations, %d errors, live heap %,d MB, row groups %,d MB%n",
              seconds * sample / SAMPLES,
              steps.sum(),
              errors.size(),
              liveHeap() >> 20,
              Internals.engine(database).store().heldBytes() >> 20);
        }
      } finally {
        stopped = true;
      }
    }
    return shoppers;
  }

  private static long liveHeap() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(pool -> pool.getCollectionUsage())
        .filter(Objects::nonNull)
        .mapToLong(usage -> usage.getUsed())
        .sum();
  }

  private void shop(Shopper shopper, Connection connection) {
    try (connection) {
      while (!stopped) {
        shopper.step();
        steps.increment();
      }
    } catch (IOException | RuntimeException e) {
      errors.add(e.toString());
    }
  }

  /** Opens the database again, and compares it with what the clients were told. */
  private boolean verify(Path folder, List<Shopper> shoppers) {
    errors.forEach(System.out::println);
    try (Database database = Database.open(folder)) {
      Set<String> stored =
          Set.copyOf(database.query("FOR o IN orders RETURN o._key").toList(String.class));
      Set<String> confirmed =
          shoppers.stream()
              .flatMap(shopper -> shopper.orders().stream())
              .collect(Collectors.toSet());
      long balance =
          database
              .query("RETURN SUM(FOR a IN accounts RETURN a.balance)")
              .toList()
              .getFirst()
              .asLong();
      long deposits = shoppers.stream().mapToLong(Shopper::deposits).sum();
      boolean sound = errors.isEmpty() && stored.equals(confirmed) && balance == deposits;
      System.out.printf(
          Locale.ROOT,
          "%d clients, %,d operations/s, %d errors; after reopening, %,d of %,d orders and %,d of"
              + " %,d deposits: %s%n",
          clients,
          steps.sum() / Math.max(1, seconds),
          errors.size(),
          stored.size(),
          confirmed.size(),
          balance,
          deposits,
          sound ? "nothing lost" : "FAILED");
      return sound;
    }
  }
}
