package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.json;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QuiverException;
import dev.quiver.store.memory.DatabaseMemory;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random work gives the answers of a database without a limit, or error 32 and no change, while
 * another thread keeps evicting. {@code -Dseed} and {@code -Dsteps} give other and longer runs.
 */
class TightLimitTest {
  private static final int STEPS = Integer.getInteger("steps", 24);
  private static final List<String> EVERYTHING =
      List.of(
          "FOR d IN c COLLECT AGGREGATE n = COUNT(), s = SUM(FNV_PART) RETURN [n, s]",
          "FOR d IN e COLLECT AGGREGATE n = COUNT(), s = SUM(FNV_PART) RETURN [n, s]");

  private final Random random = new Random(Long.getLong("seed", 1));
  private int next;
  private int refusals;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answersAreThoseOfADatabaseWithoutALimit(boolean stored) {
    Database limited = open(stored);
    try (Database model = Database.inMemory()) {
      define(model);
      define(limited);
      for (int round = 0; round < 4; round++) {
        work(limited, model);
        if (stored) {
          closeWithoutLeaks(limited);
          limited = open(true);
        }
      }
      assertThat(limited.check()).isEmpty();
      for (String query : EVERYTHING) {
        String aql = query.replace("FNV_PART", "HASH(UNSET(d, '_rev')) % 1000003");
        assertThat(run(limited, aql)).isEqualTo(run(model, aql));
      }
      assertThat(refusals).isLessThan(STEPS / 2);
    } finally {
      closeWithoutLeaks(limited);
    }
  }

  private Database open(boolean stored) {
    DatabaseOptions options =
        DatabaseOptions.defaults()
            .withThreads(2)
            .withMemoryLimit(stored ? 1 << (20 + random.nextInt(3)) : 4 << 20);
    return stored ? Database.open(folder, options) : Database.inMemory(options);
  }

  private static void define(Database database) {
    database.catalog().createCollection("c");
    database.catalog().createEdgeCollection("e");
    database.indexes().create("c", json("{'type': 'persistent', 'fields': ['a']}"));
    database.indexes().create("c", json("{'type': 'persistent', 'fields': ['i'], 'unique': true}"));
    database
        .views()
        .create(
            json("{'name': 'w', 'type': 'arangosearch', 'links': {'c': {'fields': {'b': {}}}}}"));
  }

  private void work(Database limited, Database model) {
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> rival =
        CompletableFuture.runAsync(() -> evictAndRead(limited, done), Thread.ofPlatform()::start);
    try {
      for (int step = 0; step < STEPS / 4; step++) {
        switch (random.nextInt(12)) {
          case 0, 1 -> Internals.engine(limited).store().checkpoint();
          case 2 -> Internals.engine(limited).store().compact(random.nextBoolean() ? "c" : "e");
          default -> {}
        }
        for (String aql : List.of(write(), read())) {
          if (attempt(limited, aql) instanceof String answer) {
            assertThat(answer).as(aql).isEqualTo(run(model, aql));
          } else {
            refusals++;
          }
        }
      }
    } finally {
      done.set(true);
      rival.join();
    }
  }

  private static void evictAndRead(Database database, AtomicBoolean done) {
    DatabaseMemory memory = Internals.engine(database).memory();
    while (!done.get()) {
      try (MemoryBudget all = memory.forBuilding()) {
        assertThat(all.tryReserve(memory.limit())).isEqualTo(all.used() > 0);
      }
      assertThat(attempt(database, "FOR d IN c FILTER d.a != d.twin LIMIT 1 RETURN d"))
          .isIn("[]", null);
      LockSupport.parkNanos(5_000_000);
    }
  }

  private static @Nullable String attempt(Database database, String aql) {
    try {
      return run(database, aql);
    } catch (QuiverException e) {
      if (e.errorNumber() != 32) {
        throw e;
      }
      return null;
    }
  }

  private String write() {
    int from = next;
    next += 1 + random.nextInt(random.nextBoolean() ? 20 : 2500);
    String range = "FOR i IN %d..%d ".formatted(from, next - 1);
    String some = "%% %d == %d".formatted(2 + random.nextInt(9), random.nextInt(2));
    return switch (random.nextInt(9)) {
      case 0, 1, 2 ->
          range
              + "LET a = CONCAT('a string of some length ', FLOOR(i / 4)) INSERT {_key: CONCAT('k',"
              + " i), i, a, twin: a, b: i % 7 == 0 ? null : CONCAT('b', i % 50), t: [CONCAT('t', i"
              + " % 900)], u: SHA1(i)} INTO c";
      case 3, 4 ->
          range
              + "INSERT {_key: CONCAT('e', i), i, _from: CONCAT('c/k', i %% %d), _to: CONCAT('c/k',"
                  .formatted(next / 3 + 1)
              + " FLOOR(i / 5))} INTO e";
      case 5, 6 ->
          "FOR d IN c FILTER d.i %s UPDATE d WITH {b: CONCAT('b', (d.i + %d) %% 70)} IN c"
              .formatted(some, from);
      case 7 -> "FOR d IN c FILTER d.i " + some + " REMOVE d IN c";
      default -> "FOR d IN e FILTER d.i " + some + " REMOVE d IN e";
    };
  }

  private String read() {
    int number = random.nextInt(next);
    return switch (random.nextInt(8)) {
      case 0 ->
          "FOR d IN c FILTER d.a == 'a string of some length %d' SORT d.i RETURN UNSET(d, '_rev')"
              .formatted(number / 4);
      case 1 -> "FOR d IN c COLLECT b = d.b AGGREGATE a = MAX(d.a), n = COUNT() RETURN [b, a, n]";
      case 2 ->
          "FOR d IN w SEARCH d.b == 'b%d' COLLECT AGGREGATE s = SUM(d.i) RETURN s"
              .formatted(number % 50);
      case 3 ->
          "FOR v, x IN 1..2 ANY 'c/k%d' e COLLECT AGGREGATE s = SUM(x.i), a = MIN(v.a) RETURN [s, a]"
              .formatted(number / 5);
      case 4 ->
          "FOR d IN c FOR x IN e FILTER x._to == d._id COLLECT AGGREGATE s = SUM(x.i + d.i) RETURN"
              + " s";
      case 5 -> "FOR d IN c SORT d.a DESC, d.u LIMIT %d, 3 RETURN d.t".formatted(number / 8);
      case 6 -> "RETURN COUNT(FOR d IN c FOR t IN d.t FILTER t < 't5' RETURN DISTINCT t)";
      default -> "FOR x IN e FILTER x._from == 'c/k%d' SORT x.i RETURN x._to".formatted(number / 3);
    };
  }
}
