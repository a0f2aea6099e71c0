package dev.quiver.spark.task;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.Warning;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.engine.Internals;
import dev.quiver.exec.compile.PlanCompiler;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.table.RowFormat;
import dev.quiver.store.Snapshot;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs one stage's plan over one partition, and gives the blocks that it sends on. */
public final class StageTask
    implements Function2<Integer, Iterator<Object>, Iterator<ShuffleBlock>> {
  /** The feed of a stage that reads a collection. */
  public static final int COLLECTION_FEED = 0;

  private static final long serialVersionUID = 1;

  /**
   * What a stage reads besides its partition.
   *
   * @param feeds rows that every task gets whole
   * @param constants the query's parameters, each a block of one value
   * @param counts the sizes of the collections that the query asks for
   */
  public record Shared(
      Map<Integer, Broadcast<List<ShuffleBlock>>> feeds,
      Map<String, Broadcast<List<ShuffleBlock>>> constants,
      Map<String, Long> counts,
      @Nullable Broadcast<Replica> replica)
      implements Serializable {}

  private final @Nullable Object packedPlan;
  private final @Nullable Object packedOutputs;
  private final @Nullable RowFormat format;
  private final Shared shared;
  private final int feed;
  private final int width;
  private final RowPartitioner router;

  /**
   * Sends the first {@code width} outputs to the next stage's feed, routed by the others.
   *
   * @param format how to read the partition; without one, it holds blocks
   */
  public StageTask(
      PhysicalPlan plan,
      List<Variable> outputs,
      @Nullable RowFormat format,
      Shared shared,
      int feed,
      int width,
      RowPartitioner router) {
    packedPlan = Trees.pack(plan);
    packedOutputs = Trees.pack(outputs);
    this.format = format;
    this.shared = shared;
    this.feed = feed;
    this.width = width;
    this.router = router;
  }

  @Override
  public Iterator<ShuffleBlock> call(Integer partition, Iterator<Object> rows) {
    PhysicalPlan plan = (PhysicalPlan) requireNonNull(Trees.unpack(packedPlan));
    BatchLayout outputs = new BatchLayout(Trees.find(Trees.unpack(packedOutputs), Variable.class));
    Replica replica = shared.replica() == null ? Replica.EMPTY : shared.replica().value();
    try (Snapshot snapshot = replica.snapshot();
        QueryContext query = TaskContexts.create(snapshot, shared.counts());
        Worker finisher = new Worker(query)) {
      connect(plan, rows, query);
      ShuffleWriter writer = new ShuffleWriter(feed, width, router, partition);
      PlanCompiler.run(
          plan,
          outputs,
          query,
          (batch, worker) -> {
            TaskContexts.checkKilled();
            writer.write(batch, worker);
            return true;
          });
      query.warnings().forEach(StageTask::log);
      return writer.finish(finisher);
    } catch (AqlException failure) {
      throw Internals.failure(failure, null);
    }
  }

  /** A DataFrame has no place for warnings, so they go to Spark's log. */
  public static void log(Warning warning) {
    LoggerFactory.getLogger(StageTask.class)
        .warn("AQL warning {}: {}", warning.code().number(), warning.message());
  }

  private void connect(PhysicalPlan plan, Iterator<Object> rows, QueryContext query) {
    shared
        .constants()
        .forEach(
            (name, value) ->
                query.define(name, Constant.of(value.value().getFirst().batch().column(0))));
    ShuffleSpool received = new ShuffleSpool();
    RowFormat reader = format;
    if (reader == null) {
      rows.forEachRemaining(block -> received.add((ShuffleBlock) block));
    }
    for (PhysicalPlan.Feed input : Trees.find(plan, PhysicalPlan.Feed.class)) {
      query.feed(
          input.number(),
          reader != null && input.number() == COLLECTION_FEED
              ? MorselSource.of(
                  1,
                  (_, worker, consumer) ->
                      reader.read(
                          rows, TaskContexts.BATCH_SIZE, batch -> push(batch, worker, consumer)))
              : source(blocks(input.number(), received)));
    }
  }

  private List<Supplier<ShuffleBlock>> blocks(int number, ShuffleSpool received) {
    Broadcast<List<ShuffleBlock>> broadcast = shared.feeds().get(number);
    return broadcast == null
        ? received.blocks(number)
        : broadcast.value().stream().<Supplier<ShuffleBlock>>map(block -> () -> block).toList();
  }

  private static MorselSource source(List<Supplier<ShuffleBlock>> blocks) {
    return MorselSource.of(
        blocks.size(),
        (morsel, worker, consumer) -> push(blocks.get(morsel).get().batch(), worker, consumer));
  }

  private static boolean push(Batch batch, Worker worker, BatchConsumer consumer) {
    TaskContexts.checkKilled();
    return worker.emitRows(batch, 0, batch.size(), consumer);
  }
}
