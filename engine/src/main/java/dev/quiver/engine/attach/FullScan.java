package dev.quiver.engine.attach;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads all rows of a table on several threads, outside of any plan. */
final class FullScan {
  private static final int BATCH_ROWS = 8192;

  private FullScan() {}

  /** From the footers where the files have them. */
  static long count(TableSource table, int threads) {
    LongAdder count = new LongAdder();
    forEachSplit(
        table.scan(ScanRequest.of(List.of(), ScanRequest.Accuracy.EXACT, threads)),
        threads,
        split -> {
          for (int size; (size = split.next(Integer.MAX_VALUE)) > 0; ) {
            count.add(size);
          }
        });
    return count.sum();
  }

  /** Hands over the batches of some attributes, in no order, from several threads at once. */
  static void read(
      TableSource table, List<String> names, int threads, Consumer<List<Vector>> batches) {
    List<ScanColumn> columns = names.stream().<ScanColumn>map(ScanColumn.Attribute::new).toList();
    forEachSplit(
        table.scan(ScanRequest.of(columns, ScanRequest.Accuracy.EXACT, threads)),
        threads,
        split -> {
          Scratch scratch = new Scratch();
          for (int size; (size = split.next(BATCH_ROWS)) > 0; scratch.release(0)) {
            List<Vector> batch = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
              batch.add(split.column(column, null, size, scratch));
            }
            batches.accept(batch);
          }
        });
  }

  private static void forEachSplit(TableScan scan, int threads, Consumer<Split> reader) {
    Thread caller = Thread.currentThread();
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
    Runnable checkQuery = CancellationScope.currentCheck();
    Runnable check =
        () -> {
          checkQuery.run();
          if (caller.isInterrupted() || failure.get() != null) {
            throw new AqlException(ErrorCode.QUERY_KILLED, "the query was interrupted");
          }
        };
    IntStream.range(0, Math.min(threads, scan.splitCount()))
        .parallel()
        .forEach(
            _ -> {
              for (int number; (number = next.getAndIncrement()) < scan.splitCount(); ) {
                try (Split split = scan.open(number, check)) {
                  check.run();
                  reader.accept(split);
                } catch (RuntimeException e) {
                  failure.compareAndSet(null, e);
                  return;
                }
              }
            });
    scan.close();
    if (failure.get() instanceof RuntimeException first) {
      throw first;
    }
  }
}
