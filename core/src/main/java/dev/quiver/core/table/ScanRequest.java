package dev.quiver.core.table;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.memory.MemoryBudget;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a query asks of a {@link TableSource}.
 *
 * @param mayMatch whether rows with these zone maps can matter, so that whole files stay unopened
 * @param threads how many threads will read the splits
 * @param checkCancelled throws once the query is cancelled; any thread may call it
 */
public record ScanRequest(
    List<ScanColumn> columns,
    Predicate<ZoneMaps> mayMatch,
    Accuracy accuracy,
    int threads,
    BufferPool buffers,
    ScanCounters counters,
    Runnable checkCancelled) {
  /** How sure a source must be of types that depend on all of a column, as those of CSV do. */
  public enum Accuracy {
    /** It reads ahead as far as it must before it gives a row. */
    EXACT,
    /** It may guess, as the caller shows no result before {@link TableScan#confirm}. */
    TENTATIVE,
    /** It may guess, and leave out files. For estimates. */
    SAMPLE
  }

  /** A request of the engine's own, for every row. It stops with the query that caused it. */
  public static ScanRequest of(List<ScanColumn> columns, Accuracy accuracy, int threads) {
    return new ScanRequest(
        columns,
        _ -> true,
        accuracy,
        threads,
        new BufferPool(new MemoryBudget(Long.MAX_VALUE)),
        new ScanCounters(),
        CancellationScope.currentCheck());
  }

  public ScanRequest withColumns(List<ScanColumn> others) {
    return new ScanRequest(others, mayMatch, accuracy, threads, buffers, counters, checkCancelled);
  }

  public ScanRequest withMayMatch(Predicate<ZoneMaps> other) {
    return new ScanRequest(columns, other, accuracy, threads, buffers, counters, checkCancelled);
  }
}
