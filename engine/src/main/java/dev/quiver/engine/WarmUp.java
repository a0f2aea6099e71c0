package dev.quiver.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.Vector;
import dev.quiver.engine.internal.CancelSignal;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.Execution;
import dev.quiver.engine.internal.Foreground;
import dev.quiver.engine.internal.QuerySettings;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.StoreOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.slf4j.LoggerFactory;

/**
 * Runs made-up queries on made-up data in the background, so that the JIT has compiled the planner
 * and the common loops when the first real query comes.
 *
 * <p>It works in a private database in memory, once in a process. A real query cancels the step in
 * hand, and the next step waits until the process is idle again.
 */
final class WarmUp {
  /** By then the loops have been called often enough for the optimizing JIT. */
  private static final int ROUNDS = 8;

  /** A slow machine stops after so long, pauses for real queries apart, with fewer rounds. */
  private static final Duration MOST_WORK = Duration.ofSeconds(9);

  /** A process that is busy for so long has been warmed by its own queries. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** In a smaller heap, the made-up data could take room that a real query needs. */
  private static final long LEAST_HEAP_BYTES = 400L << 20;

  /**
   * In each round. The SIMD loops run on samples of their own, as no query may use them before they
   * are compiled.
   */
  private static final int SIMD_PASSES = 3;

  private static final long POLL_NANOSECONDS = 50_000_000;

  /** Row groups, morsels and batches are small, so that few rows make many calls. */
  private static final Tuning TUNING =
      new Tuning(1024, 1 << 12, StoreOptions.DEFAULT.withGroupShift(13), true, false);

  private static final AtomicBoolean TAKEN = new AtomicBoolean();

  private final Database database;
  private final LongPredicate enough;

  private long worked;

  private WarmUp(Database database, LongPredicate enough) {
    this.database = database;
    this.enough = enough;
  }

  /**
   * Starts the warm-up unless the process has had one. It ends early if the owner closes.
   *
   * @param client is given the made-up database, and the means to take a step of its own
   */
  static void start(Engine owner, BiConsumer<Database, Consumer<Runnable>> client) {
    if (Runtime.getRuntime().maxMemory() >= LEAST_HEAP_BYTES && TAKEN.compareAndSet(false, true)) {
      Thread.ofPlatform()
          .name("quiver-warm-up")
          .daemon()
          .start(
              () -> {
                try {
                  long started = System.nanoTime();
                  int _ =
                      run(
                          ROUNDS,
                          worked ->
                              owner.isClosing()
                                  || worked > MOST_WORK.toNanos()
                                  || System.nanoTime() - started > PATIENCE.toNanos(),
                          client);
                } catch (RuntimeException e) {
                  LoggerFactory.getLogger(WarmUp.class).warn("the warm-up failed", e);
                }
              });
    }
  }

  /**
   * Warms up on the calling thread, and gives the number of queries that ran to their end.
   *
   * @param enough whether to stop, given the nanoseconds that the steps have taken
   */
  static int run(
      int rounds, LongPredicate enough, BiConsumer<Database, Consumer<Runnable>> client) {
    // One thread leaves the other cores to the compilers.
    try (Database database =
        Database.inMemory(
            Internals.configure(DatabaseOptions.defaults().withThreads(1), "_system", TUNING))) {
      Foreground.setBackground(database.engine());
      return new WarmUp(database, enough).run(rounds, client);
    } finally {
      Foreground.setBackground(null);
    }
  }

  private int run(int rounds, BiConsumer<Database, Consumer<Runnable>> client) {
    client.accept(database, work -> step(_ -> work.run()));
    for (String table : statements("warm-up-tables.aql")) {
      String[] parts = table.split(":", 2);
      while (!step(signal -> load(parts[0], parts[1], signal))) {
        if (isOver()) {
          return 0;
        }
      }
    }
    int finished = 0;
    List<String> queries = statements("warm-up-queries.aql");
    for (int round = 0; round < rounds; round++) {
      for (String query : queries) {
        // Another text each time keeps the plan cache from sparing the planner.
        String text = query + " // " + round;
        finished += step(signal -> readAll(execute(text, signal))) ? 1 : 0;
      }
      for (int pass = 0; pass < SIMD_PASSES; pass++) {
        LoopDispatch.warmUpSteps().forEach(loop -> step(_ -> loop.run()));
      }
      if (round + 1 < rounds) {
        awaitJit();
      }
    }
    return finished;
  }

  /** Waits for the process to be idle, and tells whether the work then ran to its end. */
  private boolean step(Consumer<CancelSignal> work) {
    for (; !isOver(); LockSupport.parkNanos(POLL_NANOSECONDS)) {
      if (Foreground.whileIdle() instanceof CancelSignal signal) {
        long before = System.nanoTime();
        try {
          work.accept(signal);
          return true;
        } catch (AqlException e) {
          if (e.code() != ErrorCode.QUERY_KILLED) {
            throw e;
          }
          return false;
        } finally {
          worked += System.nanoTime() - before;
        }
      }
    }
    return false;
  }

  /** More calls would only take a core from the compilers, while those still have work. */
  private void awaitJit() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    if (jit == null || !jit.isCompilationTimeMonitoringSupported()) {
      return;
    }
    for (long before = -1; before < jit.getTotalCompilationTime() && !isOver(); ) {
      before = jit.getTotalCompilationTime();
      step(_ -> LockSupport.parkNanos(POLL_NANOSECONDS));
    }
  }

  private boolean isOver() {
    return enough.test(worked);
  }

  private Execution execute(String query, CancelSignal signal) {
    return database
        .engine()
        .execute(
            query,
            Map.of(),
            new QuerySettings(false, true, 0, Duration.ZERO, 0, false, false, signal, Set.of()));
  }

  private static void readAll(Execution rows) {
    try (rows) {
      for (Value row = rows.next(); row != null; row = rows.next()) {
        String _ = Json.write(row);
      }
    }
  }

  private void load(String collection, String query, CancelSignal signal) {
    try (Execution rows = execute(query, signal);
        BulkLoad load = database.engine().store().load(collection)) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      for (Vector batch = rows.nextBatch(); batch != null; batch = rows.nextBatch()) {
        if (signal.isRaised()) {
          throw new AqlException(ErrorCode.QUERY_KILLED, "a query has come");
        }
        ColumnWriter.writeAll(
            batch,
            writer,
            (problem, _) -> {
              throw problem;
            });
      }
      writer.finish();
      load.commit();
    }
  }

  /** The paragraphs of a resource, without its comment lines. */
  static List<String> statements(String resource) {
    try (InputStream text = requireNonNull(WarmUp.class.getResourceAsStream(resource))) {
      return List.of(
          new String(text.readAllBytes(), UTF_8)
              .replaceAll("(?m)^//.*\\R", "")
              .strip()
              .split("\\R\\R+", -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
