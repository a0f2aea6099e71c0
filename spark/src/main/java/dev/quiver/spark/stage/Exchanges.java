package dev.quiver.spark.stage;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.spill.BatchBytes;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Replica;
import dev.quiver.spark.task.RowPartitioner;
import dev.quiver.spark.task.ShuffleBlock;
import dev.quiver.spark.task.StageTask;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The ways in which rows pass from one stage of a query to the next. */
final class Exchanges {
  static final String BROADCAST_LIMIT = "spark.quiver.broadcastBytes";

  private final JavaSparkContext spark;
  private final int partitions;
  private final long broadcastLimit;
  private final Map<Integer, Broadcast<List<ShuffleBlock>>> feeds = new HashMap<>();
  private final Map<String, Broadcast<List<ShuffleBlock>>> constants = new HashMap<>();
  private final Map<Integer, Stage> deferred = new HashMap<>();
  private final Map<String, Long> counts;
  private @Nullable Broadcast<Replica> replica;
  private int lastFeed = StageTask.COLLECTION_FEED;

  /** Below the planner's ids, and the executor's own. */
  private int lastVariable = -1000;

  /** A stage's output, not yet moved. */
  record Sent(PhysicalPlan.Feed feed, JavaRDD<ShuffleBlock> blocks, boolean ordered) {}

  /** A stage's output, computed and kept in the executors, with each partition's number of rows. */
  record Held(Sent sent, List<Long> rows, long bytes) {
    long count() {
      return rows.stream().mapToLong(Long::longValue).sum();
    }

    void release() {
      if (!sent.blocks().isCheckpointed()) {
        sent.blocks().unpersist(false);
      }
    }

    /** For each partition, the number of rows before it. */
    long[] offsets() {
      long[] offsets = new long[rows.size()];
      for (int index = 1; index < offsets.length; index++) {
        offsets[index] = offsets[index - 1] + rows.get(index - 1);
      }
      return offsets;
    }
  }

  Exchanges(SparkSession session, Map<String, Long> counts) {
    this.counts = counts;
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    partitions = Math.max(1, Integer.parseInt(session.conf().get("spark.sql.shuffle.partitions")));
    broadcastLimit = JavaUtils.byteStringAsBytes(session.conf().get(BROADCAST_LIMIT, "64m"));
  }

  int partitions() {
    return partitions;
  }

  Variable variable(String name) {
    return new Variable(--lastVariable, name);
  }

  /** The stage of one row without variables. */
  Stage unit() {
    return new Stage(
        new PhysicalPlan.Unit(), Set.of(), spark.parallelize(List.of(), 1), null, false);
  }

  Sent send(Stage stage) {
    return send(stage, List.of(), RowPartitioner.TOGETHER);
  }

  Sent sendByHash(Stage stage, List<Expression> keys) {
    return send(
        stage,
        keys,
        keys.isEmpty() ? RowPartitioner.TOGETHER : new RowPartitioner.ByHash(partitions));
  }

  Sent send(Stage stage, List<Expression> keys, RowPartitioner router) {
    PhysicalPlan.Feed feed = new PhysicalPlan.Feed(++lastFeed, List.copyOf(stage.variables()));
    Stage keyed =
        stage.compute(keys.stream().map(key -> new Assignment(variable("key"), key)).toList());
    Map<Integer, Broadcast<List<ShuffleBlock>>> read = new HashMap<>(feeds);
    read.keySet()
        .retainAll(
            Trees.find(keyed.plan(), PhysicalPlan.Feed.class).stream()
                .map(PhysicalPlan.Feed::number)
                .collect(Collectors.toSet()));
    Map<String, Broadcast<List<ShuffleBlock>>> used = new HashMap<>(constants);
    used.keySet()
        .retainAll(
            Trees.find(keyed.plan(), ExpressionKind.Parameter.class).stream()
                .map(ExpressionKind.Parameter::name)
                .collect(Collectors.toSet()));
    StageTask.Shared shared =
        new StageTask.Shared(
            read,
            used,
            counts,
            Trees.find(keyed.plan(), GraphPlan.class).isEmpty() ? null : replica);
    StageTask task =
        new StageTask(
            keyed.plan(),
            List.copyOf(keyed.variables()),
            stage.format(),
            shared,
            feed.number(),
            feed.variables().size(),
            router);
    return new Sent(
        feed,
        Unrepeatable.mark(keyed.plan(), stage.partitions().mapPartitionsWithIndex(task, false)),
        stage.ordered());
  }

  /** A leaf that stands for the stage in a plan that is yet to be cut. */
  PhysicalPlan.Feed defer(Stage stage) {
    deferred.put(++lastFeed, stage);
    return new PhysicalPlan.Feed(lastFeed, List.copyOf(stage.variables()));
  }

  Stage deferred(PhysicalPlan.Feed leaf) {
    return requireNonNull(deferred.get(leaf.number()));
  }

  /** The stage that reads the blocks where they are. */
  Stage receive(Sent sent) {
    return stage(sent.feed(), sent.blocks(), sent.ordered());
  }

  /** Moves the blocks of all senders to their partitions; the stage's plan is the first's feed. */
  Stage shuffle(int count, List<Sent> senders) {
    JavaRDD<ShuffleBlock> all =
        senders.stream().map(Sent::blocks).reduce(JavaRDD::union).orElseThrow();
    // An integer's hash is itself, so each block goes to its target.
    return stage(
        senders.getFirst().feed(),
        all.mapToPair(block -> new Tuple2<>(block.target(), block))
            .partitionBy(new HashPartitioner(count))
            .values(),
        false);
  }

  /** Brings together the rows with equal keys; without keys, all rows, in their order. */
  Stage byHash(Stage stage, List<Expression> keys) {
    if (stage.isSingle()) {
      return stage;
    }
    return shuffle(keys.isEmpty() ? 1 : partitions, List.of(sendByHash(stage, keys)))
        .withOrder(keys.isEmpty() && stage.ordered());
  }

  /** The rows of stages that have the same variables, one after another. */
  Stage union(List<Stage> stages) {
    List<Sent> senders = stages.stream().map(this::send).toList();
    int feed = senders.getFirst().feed().number();
    JavaRDD<ShuffleBlock> all =
        senders.stream().map(Sent::blocks).reduce(JavaRDD::union).orElseThrow();
    return stage(senders.getFirst().feed(), relabel(all, feed), false);
  }

  Held hold(Stage stage) {
    Sent sent = send(stage);
    sent.blocks().persist(StorageLevel.MEMORY_AND_DISK());
    if (Unrepeatable.taints(sent.blocks())) {
      // Later stages rely on these very rows and counts, so losing them must fail the job.
      sent.blocks().rdd().localCheckpoint();
    }
    List<long[]> sizes =
        sent.blocks()
            .mapPartitions(
                blocks -> {
                  long[] size = new long[2];
                  blocks.forEachRemaining(
                      block -> {
                        size[0] += block.rows();
                        size[1] += block.bytes().length;
                      });
                  return List.of(size).iterator();
                })
            .collect();
    return new Held(
        sent,
        sizes.stream().map(size -> size[0]).toList(),
        sizes.stream().mapToLong(size -> size[1]).sum());
  }

  /** The same rows as another feed, whose variables stand for the held ones by position. */
  Held rename(Held held, List<Variable> variables) {
    PhysicalPlan.Feed feed = new PhysicalPlan.Feed(++lastFeed, variables);
    return new Held(
        new Sent(feed, relabel(held.sent().blocks(), feed.number()), held.sent().ordered()),
        held.rows(),
        held.bytes());
  }

  private static JavaRDD<ShuffleBlock> relabel(JavaRDD<ShuffleBlock> blocks, int feed) {
    return blocks.map(
        block -> new ShuffleBlock(feed, 0, block.place(), block.rows(), block.bytes()));
  }

  boolean fitsBroadcast(long bytes) {
    return bytes <= broadcastLimit;
  }

  /** Makes the rows a feed that every task can read whole. */
  PhysicalPlan.Feed broadcast(Held held, String what) {
    feeds.put(held.sent().feed().number(), spark.broadcast(collect(held, what)));
    return held.sent().feed();
  }

  /** The only way by which rows reach the driver, and so the one place that bounds them. */
  List<ShuffleBlock> collect(Held held, String what) {
    if (!fitsBroadcast(held.bytes())) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          what
              + " must be sent to every executor, but its "
              + held.bytes()
              + " bytes are more than "
              + BROADCAST_LIMIT
              + " ("
              + broadcastLimit
              + ")");
    }
    List<ShuffleBlock> blocks = new ArrayList<>();
    // Where stages were joined end to end, the senders' own places no longer count up.
    held.sent()
        .blocks()
        .collect()
        .forEach(
            block ->
                blocks.add(
                    new ShuffleBlock(block.feed(), 0, blocks.size(), block.rows(), block.bytes())));
    held.release();
    return blocks;
  }

  void define(String parameter, Vector row) {
    constants.put(
        parameter,
        spark.broadcast(List.of(new ShuffleBlock(0, 0, 0, 1, BatchBytes.encode(Batch.of(row))))));
  }

  void replicate(Replica collections) {
    replica = spark.broadcast(collections);
  }

  private static Stage stage(
      PhysicalPlan.Feed feed, JavaRDD<ShuffleBlock> blocks, boolean ordered) {
    return new Stage(
        feed,
        new LinkedHashSet<>(feed.variables()),
        blocks.map(block -> (Object) block),
        null,
        ordered);
  }
}
