package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Threads with stacks deep enough for any query that the parser accepts. */
public final class QueryThreads {
  /** A shorter query cannot nest deeply enough to trouble the caller's own stack. */
  private static final int SHORT_QUERY = 400;

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          Thread.ofPlatform().name("quiver-query-", 1).daemon().stackSize(256L << 20).factory());

  private QueryThreads() {}

  /** Does a query's work and waits for it. An interrupt raises the signal, and still waits. */
  static <T> T call(String aql, CancelSignal interrupted, Supplier<T> work) {
    if (aql.length() <= SHORT_QUERY) {
      return withinLimits(work);
    }
    CompletableFuture<T> outcome = CompletableFuture.supplyAsync(() -> withinLimits(work), THREADS);
    try {
      outcome.exceptionally(_ -> null).get();
    } catch (InterruptedException | ExecutionException e) {
      interrupted.raise();
      Thread.currentThread().interrupt();
    }
    try {
      return outcome.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /** Does work that recurses over the query, and waits for it. */
  public static <T> T call(String aql, Supplier<T> work) {
    return call(aql, new CancelSignal(), work);
  }

  static void start(Runnable work) {
    THREADS.execute(work);
  }

  /** Does the work, and turns the JVM's own limits into coded errors. */
  static <T> T withinLimits(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      throw new AqlException(
          ErrorCode.TOO_MUCH_NESTING, "the query or one of its values is nested too deeply");
    } catch (OutOfMemoryError e) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "the query ran out of memory; give the JVM a larger heap, or set a memory limit so that"
              + " it spills sooner");
    }
  }
}
