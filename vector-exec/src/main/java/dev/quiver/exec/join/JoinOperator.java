package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.expression.Keyed;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.Layout;
import dev.quiver.exec.runtime.Once;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.PlacingSink;
import dev.quiver.exec.runtime.Run;
import dev.quiver.exec.scan.ScanFilters;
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
  private final JoinProbe.Recipe recipe;
  private final Layout layout;
  private final List<ScanFilters.@Nullable Slot> slots = new ArrayList<>();
  private final OperatorProfile profile;

  /** Partitioning both sides anew for each batch of outer rows would never pay. */
  private final boolean canSpill;

  /** The table, where it is the same for every run of the subquery that this join is in. */
  private final @Nullable Once<JoinTable> shared;

  public JoinOperator(
      PhysicalPlan.Join join,
      Set<Variable> needed,
      OperatorCompiler compiler,
      ScanFilters filters) {
    this.join = join;
    profile = compiler.profile();
    boolean pairs =
        join.kind() == PhysicalPlan.JoinKind.INNER || join.kind() == PhysicalPlan.JoinKind.LEFT;
    if (join.kind() == PhysicalPlan.JoinKind.INNER || join.kind() == PhysicalPlan.JoinKind.SEMI) {
      join.probeKeys().forEach(key -> slots.add(filters.connect(join.probe(), key)));
    }
    Set<Variable> tested = new HashSet<>();
    if (join.residual() != null) {
      join.residual().collectVariables(tested);
    }
    Set<Variable> carried = new HashSet<>(needed);
    carried.addAll(tested);
    probe = compiler.compile(join.probe(), carried, join.probeKeys());
    probeKeys = Projection.compile(join.probeKeys(), probe.layout(), compiler);
    Operator build = compiler.compile(join.build(), pairs ? carried : tested, join.buildKeys());
    Layout payload = build.layout().retain(pairs ? carried : tested);
    payloadWidth = payload.size();
    keyedBuild =
        Keyed.append(
            build, payload, Projection.compile(join.buildKeys(), build.layout(), compiler));
    Layout probeOutput = probe.layout().retain(needed);
    Layout buildOutput = pairs ? payload.retain(needed) : Layout.EMPTY;
    layout = probeOutput.append(buildOutput.variables());
    recipe =
        new JoinProbe.Recipe(
            join.kind(),
            probe.layout().positions(probeOutput),
            payload.positions(buildOutput),
            residual(payload, tested, pairs, compiler));
    canSpill = !compiler.isRepeated();
    shared =
        compiler.isRepeated() && !compiler.isCorrelated(join.build())
            ? new Once<>(this::build)
            : null;
  }

  private JoinProbe.@Nullable Residual residual(
      Layout payload, Set<Variable> tested, boolean pairs, OperatorCompiler compiler) {
    if (join.residual() == null) {
      return null;
    }
    Layout left = probe.layout().retain(tested);
    Layout right = payload.retain(tested);
    Condition condition =
        Condition.compile(List.of(join.residual()), left.append(right.variables()), compiler);
    return new JoinProbe.Residual(
        condition,
        probe.layout().positions(left),
        payload.positions(right),
        // A band gives a row's partners in an order of its own.
        join.ordered() && pairs ? null : Band.Recipe.of(join.residual(), left, right, compiler));
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public Pipeline open(Run run) {
    if (!canSpill) {
      return probe(shared == null ? build(run) : shared.get(run.worker()), run);
    }
    PartitionedJoin partitioned = new PartitionedJoin(join, run, profile);
    List<PartitioningSink> sinks = partitioned.drainBuild(keyedBuild.open(run));
    if (sinks.stream().anyMatch(PartitioningSink::isSpilling)) {
      return partitioned.open(
          sinks,
          payloadWidth,
          () -> Keyed.append(probe, probe.layout(), probeKeys).open(run),
          probe.layout().size(),
          recipe);
    }
    JoinTable table =
        table(
            sinks.stream()
                .flatMap(sink -> sink.pieces().stream())
                .sorted(Comparator.comparingLong(PlacingSink.Piece::firstPlace))
                .map(PlacingSink.Piece::rows)
                .toList(),
            run);
    for (int key = 0; key < slots.size(); key++) {
      ScanFilters.Slot slot = slots.get(key);
      if (slot != null
          && table.index().idCount()
              <= run.query().snapshot().collection(slot.collection()).count() / 2) {
        slot.publish(run, table.filter(key, run.worker()));
      }
    }
    return probe(table, run);
  }

  private Pipeline probe(JoinTable table, Run run) {
    return probe
        .open(run)
        .then(
            (worker, next) -> {
              JoinProbe prober = new JoinProbe(recipe, table, worker, next);
              return batch -> prober.probe(batch, Keyed.read(probeKeys, batch, worker));
            });
  }

  private JoinTable build(Run run) {
    MemoryBudget memory = run.memory(profile);
    List<Batch> batches = keyedBuild.open(run).collect(run, memory, "a join");
    memory.reserve(Batches.rowCount(batches) * JoinTable.BYTES_PER_ROW, "a join");
    return table(batches, run);
  }

  private JoinTable table(List<Batch> batches, Run run) {
    return new JoinTable(
        batches,
        payloadWidth,
        join.buildKeys().size(),
        join.kind() == PhysicalPlan.JoinKind.LEFT,
        run.memory(profile),
        run.worker());
  }
}
