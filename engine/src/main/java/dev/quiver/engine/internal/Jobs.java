package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.graph.analytics.Algorithm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * Runs graph algorithms in the background, as queries, and keeps their results. Safe for many
 * threads.
 */
public final class Jobs {
  private final Engine engine;
  private final AtomicLong lastId = new AtomicLong();
  private final Map<String, Running> jobs = new ConcurrentHashMap<>();

  private record Running(FutureTask<List<Value>> rows, CancelSignal cancel, MemoryBudget memory) {}

  Jobs(Engine engine) {
    this.engine = engine;
  }

  /** Gives the new job's id. */
  public String start(String name, Value graph, Value options) {
    Algorithm algorithm = Algorithm.find(name);
    if (algorithm == null) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "unknown graph algorithm '"
              + name
              + "'; there are "
              + Arrays.toString(Algorithm.values()));
    }
    String others =
        algorithm.results().stream()
            .skip(1)
            .map(result -> ", " + result + ": r." + result)
            .collect(Collectors.joining());
    String aql =
        "FOR r IN "
            + algorithm
            + "(@graph, @options) RETURN {_key: PARSE_KEY(r.id), _id: r.id, result: r."
            + algorithm.results().getFirst()
            + others
            + "}";
    CancelSignal cancel = new CancelSignal();
    MemoryBudget memory = engine.memory().queries().child();
    Running job =
        new Running(
            new FutureTask<>(
                () -> run(aql, Map.of("graph", graph, "options", options), cancel, memory)),
            cancel,
            memory);
    String id = Long.toString(lastId.incrementAndGet());
    jobs.put(id, job);
    Thread.ofPlatform().name("quiver-job-" + id).daemon().start(job.rows());
    return id;
  }

  private List<Value> run(
      String aql, Map<String, Value> bindValues, CancelSignal cancel, MemoryBudget memory) {
    List<Value> rows = new ArrayList<>();
    try (Execution execution =
        engine.execute(
            aql,
            bindValues,
            new QuerySettings(false, false, 0, Duration.ZERO, 0, false, true, cancel, Set.of()))) {
      for (Value row = execution.next(); row != null; row = execution.next()) {
        memory.reserve(Vectors.footprint(row), "a job's result");
        rows.add(row);
      }
    } catch (RuntimeException e) {
      memory.close();
      throw e;
    }
    return rows;
  }

  public boolean isDone(String id) {
    Running job = jobs.get(id);
    return job == null || job.rows().isDone();
  }

  /** Waits for the job's rows, as long as the check does not throw. */
  public List<Value> await(String id, Runnable checkCancelled) {
    Running job = jobs.get(id);
    if (job == null) {
      throw new AqlException(ErrorCode.BAD_PARAMETER, "there is no job with the id '" + id + "'");
    }
    return await(job, checkCancelled);
  }

  private static List<Value> await(Running job, Runnable checkCancelled) {
    while (true) {
      try {
        return job.rows().get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException _) {
        checkCancelled.run();
      } catch (ExecutionException e) {
        throw e.getCause() instanceof AqlException failure
            ? new AqlException(failure.code(), failure.getMessage(), null, failure)
            : new IllegalStateException(e.getCause());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new AqlException(
            ErrorCode.QUERY_KILLED, "the wait for a job was interrupted", null, e);
      }
    }
  }

  public void discard(String id) {
    Running job = jobs.remove(id);
    if (job != null) {
      job.cancel().raise();
      try {
        List<Value> _ = await(job, () -> {});
      } catch (AqlException _) {
        // Whoever discards a job has no use for its failure, which is most often this cancellation.
      }
      job.memory().close();
    }
  }

  void discardAll() {
    jobs.keySet().forEach(this::discard);
  }
}
