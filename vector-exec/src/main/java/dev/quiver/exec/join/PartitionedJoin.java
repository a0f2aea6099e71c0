package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.sort.SortOperator;
import dev.quiver.exec.spill.SpillFile;
import dev.quiver.exec.spill.SpillSequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A join whose build side does not fit in memory: both sides go to disk in partitions by hash, and
 * each pair of partitions is joined on its own.
 */
final class PartitionedJoin {
  private static final int PARTITIONS = 64;

  private final PhysicalPlan.Join join;
  private final ExecutionScope scope;
  private final OperatorProfile profile;
  private @Nullable List<SpillSequence> partitions;

  PartitionedJoin(PhysicalPlan.Join join, ExecutionScope scope, OperatorProfile profile) {
    this.join = join;
    this.scope = scope;
    this.profile = profile;
  }

  /** Reads the build side into sinks, which turn to this join's partitions if memory runs out. */
  List<PartitioningSink> drainBuild(Pipeline keyed) {
    return drain(keyed, scope.query().settings().forceSpilling(), this::buildPartitions);
  }

  /**
   * Finishes the partitioning and gives the joined rows.
   *
   * @param keyedProbe rows of {@code probeWidth} columns followed by their keys
   */
  Pipeline open(
      List<PartitioningSink> build,
      int payloadWidth,
      Supplier<Pipeline> keyedProbe,
      int probeWidth,
      JoinProbe.Spec plain) {
    build.forEach(sink -> sink.spill(scope.worker()));
    List<SpillSequence> probe = newPartitions();
    drain(keyedProbe.get(), true, () -> probe).forEach(sink -> sink.spill(scope.worker()));
    boolean pairs = join.kind().givesPairs();
    JoinProbe.Spec spec =
        new JoinProbe.Spec(
            join.kind(),
            with(plain.probeOutput(), probeWidth),
            pairs ? with(plain.buildOutput(), payloadWidth) : plain.buildOutput(),
            plain.residual(),
            plain.limit());
    // Rows come as the probe's columns and place, then the build's columns and place.
    int left = plain.probeOutput().length;
    int width = left + plain.buildOutput().length;
    int[] output = IntStream.rangeClosed(0, width).filter(column -> column != left).toArray();
    int[] keyed = pairs ? with(with(output, left), width + 1) : with(output, left);
    Pipeline joined =
        Pipeline.from(
            MorselSource.of(
                PARTITIONS,
                (partition, worker, consumer) ->
                    joinPartition(
                        buildPartitions().get(partition),
                        payloadWidth + 1,
                        probe.get(partition),
                        spec,
                        worker,
                        batch -> consumer.accept(batch.project(join.ordered() ? keyed : output)))),
            scope);
    return join.ordered()
        ? SortOperator.sortByNumbers(joined, width, keyed.length - width, scope, profile)
        : joined;
  }

  /** An inner join takes a partition that is still too large in several parts. */
  private boolean joinPartition(
      SpillSequence build,
      int payloadWidth,
      SpillSequence probe,
      JoinProbe.Spec spec,
      Worker worker,
      BatchConsumer consumer) {
    boolean more = probe.size() > 0;
    long share = scope.query().memory().limit() / (2L * worker.settings().threads());
    for (int next = 0, parts = 0; more && (parts == 0 || next < build.size()); parts++) {
      try (MemoryBudget memory = scope.query().memory().child()) {
        List<Batch> part = new ArrayList<>();
        while (next < build.size()
            && (memory.used() < share / 2 || join.kind() != PhysicalPlan.JoinKind.INNER)) {
          part.add(build.read(next++));
          memory.reserve(PartitioningSink.cost(part.getLast()), "a join");
        }
        more =
            probeAll(
                new JoinTable(
                    part,
                    payloadWidth,
                    join.buildKeys().size(),
                    join.kind() == PhysicalPlan.JoinKind.LEFT,
                    memory,
                    worker),
                probe,
                spec,
                worker,
                consumer);
      }
    }
    return more || probe.size() == 0;
  }

  private boolean probeAll(
      JoinTable table,
      SpillSequence probe,
      JoinProbe.Spec spec,
      Worker worker,
      BatchConsumer consumer) {
    JoinProbe prober = new JoinProbe(spec, table, worker, consumer);
    for (int index = 0; index < probe.size(); index++) {
      Batch rows = probe.read(index);
      int width = rows.columns().length;
      if (!worker.emitRows(
          rows,
          0,
          rows.size(),
          batch ->
              prober.probe(
                  batch,
                  Arrays.copyOfRange(batch.columns(), width - join.probeKeys().size(), width)))) {
        return false;
      }
    }
    return true;
  }

  private List<PartitioningSink> drain(
      Pipeline keyed, boolean spilling, Supplier<List<SpillSequence>> targets) {
    MemoryBudget memory = scope.memory(profile);
    // Half of the limit is left to the operators that run while the table is probed.
    long share = memory.limit() / 2;
    MemoryBudget allowed = memory.child(share);
    return keyed.drain(
        scope,
        worker ->
            new PartitioningSink(
                join.buildKeys().size(), spilling, allowed.child(), targets, worker));
  }

  private synchronized List<SpillSequence> buildPartitions() {
    partitions = partitions == null ? newPartitions() : partitions;
    return partitions;
  }

  private List<SpillSequence> newPartitions() {
    SpillFile file = SpillFile.create(scope);
    return Stream.generate(() -> new SpillSequence(file)).limit(PARTITIONS).toList();
  }

  private static int[] with(int[] positions, int last) {
    return IntStream.concat(Arrays.stream(positions), IntStream.of(last)).toArray();
  }
}
