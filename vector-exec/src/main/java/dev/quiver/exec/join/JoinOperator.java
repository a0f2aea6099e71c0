package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.expression.KeyProjection;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderTrackingSink;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.exec.scan.DynamicFilters;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds a table of one input and streams the other past it. */
public final class JoinOperator implements Operator {
  private final PhysicalPlan.Join join;
  private final Operator probe;
  private final Projection probeKeys;
  private final Operator keyedBuild;
  private final int payloadWidth;
  private final JoinProbe.Spec spec;
  private final BatchLayout layout;
  private final List<DynamicFilters.@Nullable Slot> slots = new ArrayList<>();
  private final OperatorProfile profile;

  /** Partitioning both sides anew for each batch of outer rows would never pay. */
  private final boolean canSpill;

  /** The table, where it is the same for every run of the subquery that this join is in. */
  private final @Nullable QueryLazy<JoinTable> shared;

  public JoinOperator(
      PhysicalPlan.Join join,
      Set<Variable> needed,
      OperatorCompiler compiler,
      DynamicFilters filters) {
    this.join = join;
    profile = compiler.profile();
    boolean pairs = join.kind().givesPairs();
    if (join.kind() == PhysicalPlan.JoinKind.INNER || join.kind() == PhysicalPlan.JoinKind.SEMI) {
      join.probeKeys().forEach(key -> slots.add(filters.connect(join.probe(), key)));
    }
    Set<Variable> tested = join.residual() == null ? Set.of() : join.residual().variables();
    Set<Variable> carried = new HashSet<>(needed);
    carried.addAll(tested);
    probe = compiler.compile(join.probe(), carried, join.probeKeys());
    probeKeys = Projection.compile(join.probeKeys(), probe.layout(), compiler);
    Operator build = compiler.compile(join.build(), pairs ? carried : tested, join.buildKeys());
    BatchLayout payload = build.layout().retain(pairs ? carried : tested);
    payloadWidth = payload.size();
    keyedBuild =
        KeyProjection.append(
            build, payload, Projection.compile(join.buildKeys(), build.layout(), compiler));
    BatchLayout probeOutput = probe.layout().retain(needed);
    BatchLayout buildOutput = pairs ? payload.retain(needed) : BatchLayout.EMPTY;
    layout = probeOutput.append(buildOutput.variables());
    spec =
        new JoinProbe.Spec(
            join.kind(),
            probe.layout().positions(probeOutput),
            payload.positions(buildOutput),
            residual(payload, tested, pairs, compiler),
            join.limit());
    canSpill = !compiler.isRepeated();
    shared =
        compiler.isRepeated() && !compiler.isCorrelated(join.build())
            ? new QueryLazy<>(this::build)
            : null;
  }

  private JoinProbe.@Nullable Residual residual(
      BatchLayout payload, Set<Variable> tested, boolean pairs, OperatorCompiler compiler) {
    if (join.residual() == null) {
      return null;
    }
    BatchLayout left = probe.layout().retain(tested);
    BatchLayout right = payload.retain(tested);
    Condition condition =
        Condition.compile(List.of(join.residual()), left.append(right.variables()), compiler);
    return new JoinProbe.Residual(
        condition,
        probe.layout().positions(left),
        payload.positions(right),
        join.access() == null
            ? null
            : CandidateIndex.compile(
                join.access(), join.ordered() && pairs, left, right, compiler));
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    if (!canSpill) {
      return probe(shared == null ? build(scope) : shared.get(scope.worker()), scope);
    }
    PartitionedJoin partitioned = new PartitionedJoin(join, scope, profile);
    List<PartitioningSink> sinks = partitioned.drainBuild(keyedBuild.open(scope));
    if (sinks.stream().anyMatch(PartitioningSink::isSpilling)) {
      return partitioned.open(
          sinks,
          payloadWidth,
          () -> KeyProjection.append(probe, probe.layout(), probeKeys).open(scope),
          probe.layout().size(),
          spec);
    }
    JoinTable table =
        table(
            sinks.stream()
                .flatMap(sink -> sink.pieces().stream())
                .sorted(Comparator.comparingLong(OrderTrackingSink.Piece::firstPlace))
                .map(OrderTrackingSink.Piece::rows)
                .toList(),
            scope);
    for (int key = 0; key < slots.size(); key++) {
      DynamicFilters.Slot slot = slots.get(key);
      if (slot != null
          && table.index().idCount()
              <= scope.query().snapshot().collection(slot.collection()).estimatedCount() / 2) {
        slot.publish(scope, table.filter(key, scope.worker()));
      }
    }
    return probe(table, scope);
  }

  private Pipeline probe(JoinTable table, ExecutionScope scope) {
    return probe
        .open(scope)
        .then(
            (worker, next) -> {
              JoinProbe prober = new JoinProbe(spec, table, worker, next);
              return batch -> prober.probe(batch, KeyProjection.read(probeKeys, batch, worker));
            });
  }

  private JoinTable build(ExecutionScope scope) {
    MemoryBudget memory = scope.memory(profile);
    List<Batch> batches = keyedBuild.open(scope).collect(scope, memory, "a join");
    memory.reserve(Batches.rowCount(batches) * JoinTable.BYTES_PER_ROW, "a join");
    return table(batches, scope);
  }

  private JoinTable table(List<Batch> batches, ExecutionScope scope) {
    return new JoinTable(
        batches,
        payloadWidth,
        join.buildKeys().size(),
        join.kind() == PhysicalPlan.JoinKind.LEFT,
        scope.memory(profile),
        scope.worker());
  }
}
