package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.json;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.AqlException;
import dev.quiver.engine.Appender;
import dev.quiver.engine.Cancellation;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.Transaction;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.store.StoreOptions;
import dev.quiver.tests.harness.EngineMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Readers, writers, checkpoints, compaction, cancellation and {@code close()} at once, over and
 * over on one stored database. {@code -Dquiver.seconds=600} runs it for ten minutes.
 */
class ConcurrencyTest {
  private static final long SECONDS = Long.getLong("quiver.seconds", 3);
  private static final int ACCOUNTS = 40;
  private static final int LOT = 1100;
  private static final int CONFLICT = 1200;
  private static final int KILLED = 1500;
  private static final int CLOSED = 30;

  /** Each must give true in any snapshot. */
  private static final List<String> INVARIANTS =
      List.of(
          "FOR a IN accounts COLLECT AGGREGATE n = COUNT(1), s = SUM(a.balance) RETURN n == "
              + ACCOUNTS
              + " AND s == 0",
          "RETURN SUM(FOR i IN 1.."
              + ACCOUNTS
              + " RETURN DOCUMENT('accounts', TO_STRING(i)).balance) == 0",
          "RETURN SUM(FOR i IN 1.."
              + ACCOUNTS
              + " FOR a IN accounts OPTIONS {indexHint: 'number', forceIndexHint: true} FILTER"
              + " a.number == i RETURN a.balance) == 0",
          "RETURN (FOR x IN lots COLLECT lot = x.lot AGGREGATE s = SUM(x.i), v ="
              + " COUNT_DISTINCT(x.version) RETURN s == "
              + LOT * (LOT + 1) / 2
              + " AND v == 1) ALL == true",
          "RETURN (FOR a IN accounts RETURN (FOR v IN OUTBOUND a links RETURN v.number) =="
              + " [a.next]) ALL == true");

  private final AtomicLong counted = new AtomicLong();
  private final AtomicLong lots = new AtomicLong();
  private final Map<String, LongAdder> successes = new ConcurrentSkipListMap<>();
  private final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();
  private volatile boolean closing;

  @Test
  void nothingIsMisreadLostOrLeaked(@TempDir Path folder) throws InterruptedException {
    create(folder);
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
    Map<String, Consumer<Database>> tasks = tasks();
    for (int round = 0; System.nanoTime() < end || successes.size() < tasks.size(); round++) {
      Database database =
          Database.open(
              folder, (round % 2 == 0 ? EngineMode.DEFAULT : EngineMode.CHANGED).options());
      assertSound(database);
      closing = false;
      Map<String, Thread> threads = new HashMap<>();
      tasks.forEach(
          (name, task) ->
              threads.put(
                  name,
                  Thread.ofPlatform()
                      .name(name)
                      .daemon()
                      .start(() -> repeat(name, task, database))));
      for (int pause = 5 + below(SECONDS > 10 ? 150 : 40); pause > 0; pause--) {
        Thread.sleep(20);
        threads.get("interrupted").interrupt();
      }
      closing = true;
      database.close();
      for (Thread thread : threads.values()) {
        assertThat(thread.join(Duration.ofSeconds(60)))
            .as(thread.getName() + " has ended")
            .isTrue();
      }
      if (!faults.isEmpty()) {
        throw new AssertionError(
            "in round " + round + ", " + faults.size() + " threads failed", faults.peek());
      }
      closeWithoutLeaks(database);
    }
    try (Database database = Database.open(folder)) {
      assertSound(database);
    }
    System.out.println("concurrency: " + successes);
  }

  private static void create(Path folder) {
    try (Database database =
        Database.open(
            folder,
            Internals.configure(
                DatabaseOptions.defaults(),
                "_system",
                new Tuning(2048, 1 << 16, StoreOptions.DEFAULT.withGroupShift(10), true, false)))) {
      List.of("accounts", "lots", "counts").forEach(database.catalog()::createCollection);
      database.catalog().createEdgeCollection("links");
      database
          .indexes()
          .create(
              "accounts",
              json(
                  "{'type': 'persistent', 'name': 'number', 'fields': ['number'], 'unique':"
                      + " true}"));
      run(
          database,
          "FOR i IN 1.."
              + ACCOUNTS
              + " INSERT {_key: TO_STRING(i), number: i, balance: 0, next: i} INTO accounts"
              + " INSERT {_key: NEW._key, _from: NEW._id, _to: NEW._id} INTO links");
      run(database, "INSERT {_key: 'n', n: 0} INTO counts");
    }
  }

  private void assertSound(Database database) {
    INVARIANTS.forEach(aql -> assertThat(run(database, aql)).as(aql).isEqualTo("[true]"));
    assertThat(run(database, "RETURN DOCUMENT('counts/n').n"))
        .as("acknowledged writes")
        .isEqualTo("[" + counted + "]");
    assertThat(database.check()).isEmpty();
  }

  private void repeat(String name, Consumer<Database> task, Database database) {
    while (!closing && faults.isEmpty()) {
      try {
        task.accept(database);
        successes.computeIfAbsent(name, _ -> new LongAdder()).increment();
      } catch (RuntimeException | Error e) {
        int number =
            e instanceof QuiverException failure
                ? failure.errorNumber()
                : e instanceof AqlException failure ? failure.code().number() : 0;
        boolean expected =
            switch (number) {
              case CONFLICT -> Set.of("transfer", "relink", "lots", "import").contains(name);
              case KILLED -> closing || name.equals("interrupted") || name.equals("cancelled");
              case CLOSED -> closing;
              default -> false;
            };
        if (!expected) {
          faults.add(new AssertionError(name, e));
        }
      }
      Thread.interrupted();
    }
  }

  private Map<String, Consumer<Database>> tasks() {
    return Map.of(
        "transfer", ConcurrencyTest::transfer,
        "relink",
            database ->
                database
                    .query(
                        "UPDATE @key WITH {next: @next} IN accounts UPDATE @key WITH {_to:"
                            + " CONCAT('accounts/', @next)} IN links",
                        Map.of("key", account(), "next", 1 + below(ACCOUNTS)))
                    .close(),
        "lots", this::changeLots,
        "import", this::importLot,
        "read",
            database -> {
              String aql = INVARIANTS.get(below(INVARIANTS.size()));
              assertThat(run(database, aql)).as(aql).isEqualTo("[true]");
            },
        "stream", ConcurrencyTest::stream,
        "upkeep",
            database -> {
              LockSupport.parkNanos(below(100_000_000));
              switch (below(4)) {
                case 0 -> Internals.engine(database).store().checkpoint();
                case 1 -> assertThat(database.check()).isEmpty();
                default ->
                    Internals.engine(database)
                        .store()
                        .compact(List.of("accounts", "links", "lots").get(below(3)));
              }
            },
        "interrupted",
            database -> {
              count(database, QueryOptions.defaults());
              if (below(20) == 0) {
                Internals.engine(database).store().checkpoint();
              }
            },
        "cancelled",
            database -> {
              Cancellation cancellation = new Cancellation();
              CompletableFuture.delayedExecutor(below(3000), TimeUnit.MICROSECONDS, Runnable::run)
                  .execute(cancellation::cancel);
              count(database, QueryOptions.defaults().withCancellation(cancellation));
            });
  }

  private static void transfer(Database database) {
    String add = "UPSERT @key INSERT {} UPDATE {balance: OLD.balance + @amount} IN accounts";
    try (Transaction transaction = database.begin()) {
      transaction.query(add, Map.of("key", account(), "amount", 5)).close();
      if (below(10) > 0) {
        transaction.query(add, Map.of("key", account(), "amount", -5)).close();
        transaction.commit();
      }
    }
  }

  private void count(Database database, QueryOptions options) {
    database
        .query(
            "UPSERT 'n' INSERT {} UPDATE {n: OLD.n + 1} IN counts OPTIONS {exclusive: true}",
            Map.of(),
            options)
        .close();
    counted.incrementAndGet();
  }

  private void changeLots(Database database) {
    Map<String, Long> lot = Map.of("lot", lots.incrementAndGet());
    database
        .query(
            switch (below(3)) {
              case 0 -> "FOR i IN 1.." + LOT + " INSERT {lot: @lot, i, version: 'first'} INTO lots";
              case 1 ->
                  "FOR x IN lots FILTER x.lot % 3 == @lot % 3 UPDATE x WITH {version: CONCAT('v',"
                      + " @lot)} IN lots";
              default -> "FOR x IN lots FILTER x.lot < @lot - 8 REMOVE x IN lots";
            },
            lot)
        .close();
  }

  private void importLot(Database database) {
    LockSupport.parkNanos(100_000_000);
    long lot = lots.incrementAndGet();
    try (Appender appender = database.appender("lots")) {
      for (int i = 1; i <= LOT; i++) {
        appender.append(json("{'lot': " + lot + ", 'i': " + i + ", 'version': 'imported'}"));
      }
      appender.commit();
    }
  }

  /** Reads whole documents slowly, or gives up, while their files are replaced. */
  private static void stream(Database database) {
    try (Cursor cursor =
        database.query(
            "FOR x IN lots RETURN x",
            Map.of(),
            QueryOptions.defaults().withStream(below(2) == 0))) {
      LockSupport.parkNanos(below(30_000_000));
      if (below(4) > 0) {
        assertThat(
                cursor.stream().mapToLong(document -> document.get("i").asLong()).sum()
                    % (LOT * (LOT + 1) / 2))
            .isZero();
      }
    }
  }

  private static String account() {
    return Integer.toString(1 + below(ACCOUNTS));
  }

  private static int below(int bound) {
    return ThreadLocalRandom.current().nextInt(bound);
  }
}
