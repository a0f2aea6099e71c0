package dev.quiver.exec.runtime;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionContext;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's share of a query. It is also what functions see of the query. */
public final class Worker implements FunctionContext, AutoCloseable {
  /** Scratch arrays are kept from query to query, so that small queries allocate little. */
  private static final BlockingQueue<Scratch> IDLE =
      new ArrayBlockingQueue<>(2 * Runtime.getRuntime().availableProcessors());

  private final QueryContext query;
  private final Scratch scratch;
  private final boolean profiling;
  private @Nullable TaskGroup tasks;
  private OperatorProfile profile = OperatorProfile.NONE;
  private long profileSince;

  public Worker(QueryContext query) {
    this.query = query;
    profiling = query.settings().profile();
    Scratch idle = IDLE.poll();
    scratch = idle == null ? new Scratch() : idle;
  }

  public QueryContext query() {
    return query;
  }

  public ExecutionSettings settings() {
    return query.settings();
  }

  public Scratch scratch() {
    return scratch;
  }

  /** Makes a batch and, unless it is empty, pushes it; then frees the scratch memory of both. */
  public boolean emit(Supplier<Batch> maker, BatchConsumer consumer) {
    checkCancelled();
    int mark = scratch.mark();
    Batch batch = maker.get();
    boolean more = batch.size() == 0 || consumer.accept(batch);
    scratch.release(mark);
    return more;
  }

  /** Pushes a range of a batch of any size, in batches of the usual size. */
  public boolean emitRows(Batch rows, int from, int end, BatchConsumer consumer) {
    for (int position = from; position < end; ) {
      int first = position;
      int count = Math.min(settings().batchSize(), end - first);
      if (!emit(() -> rows.slice(first, count, scratch), consumer)) {
        return false;
      }
      position += count;
    }
    return true;
  }

  /** Runs the tasks numbered below {@code count}, on this thread and any that are free. */
  public void parallel(int count, Task task) {
    AtomicInteger next = new AtomicInteger();
    TaskGroup.run(
        this,
        count,
        (worker, group) -> {
          for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
            worker.checkCancelled();
            int mark = worker.scratch.mark();
            task.run(index, worker);
            worker.scratch.release(mark);
            group.keepToShare(worker);
          }
        });
  }

  /**
   * Runs a task on each batch of the positions below {@code size}, in parallel. Ranges of different
   * threads share no word of a bitmap.
   */
  public void parallelRanges(int size, RangeTask task) {
    int span = Bits.words(settings().morselSize()) * Long.SIZE;
    parallel(
        Math.ceilDiv(size, span),
        (index, worker) -> {
          int end = (int) Math.min(size, (index + 1L) * span);
          for (int from = index * span; from < end; from += settings().batchSize()) {
            int mark = worker.scratch.mark();
            task.run(from, Math.min(settings().batchSize(), end - from), worker);
            worker.scratch.release(mark);
          }
        });
  }

  /** Work on {@code count} positions. */
  @FunctionalInterface
  public interface RangeTask {
    void run(int from, int count, Worker worker);
  }

  /** A numbered piece of parallel work. */
  @FunctionalInterface
  public interface Task {
    void run(int index, Worker worker);
  }

  @Override
  public void warn(ErrorCode code, String message) {
    query.warn(code, message);
  }

  /** Also throws, and must not be caught, when another thread has made this one's work useless. */
  @Override
  public void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      query.cancel();
    }
    query.checkCancelled();
    if (tasks != null) {
      tasks.checkStopped();
    }
  }

  @Override
  public void checkAllocation(long bytes) {
    query.memory().reserve(bytes, "a value of " + bytes + " bytes");
    query.memory().release(bytes);
  }

  @Override
  public DatabaseView database() {
    return query.database();
  }

  OperatorProfile profile() {
    return profile;
  }

  /** Charges this thread's time to another operator from now on, and gives the one before. */
  OperatorProfile switchTo(OperatorProfile next) {
    OperatorProfile previous = profile;
    if (profiling) {
      long now = System.nanoTime();
      if (previous != OperatorProfile.NONE) {
        previous.addNanoseconds(now - profileSince);
      }
      if (LoopDispatch.takeSimdUse()) {
        previous.note("SIMD");
      }
      profileSince = now;
      profile = next;
    }
    return previous;
  }

  @Nullable TaskGroup taskGroup() {
    return tasks;
  }

  @Nullable TaskGroup join(@Nullable TaskGroup next) {
    TaskGroup previous = tasks;
    tasks = next;
    return previous;
  }

  @Override
  public void close() {
    switchTo(OperatorProfile.NONE);
    scratch.release(0);
    boolean _ = IDLE.offer(scratch);
  }
}
