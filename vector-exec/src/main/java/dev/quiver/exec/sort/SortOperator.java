package dev.quiver.exec.sort;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Column;
import dev.quiver.exec.expression.KeyProjection;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderTrackingSink;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.scan.DynamicFilters;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sorts rows, or finds the first few; a top-N lets its scan skip row groups that cannot matter. */
public final class SortOperator implements Operator {
  private final Operator keyed;
  private final SortSpec spec;
  private final long skipped;
  private final int partitionColumn;
  private final DynamicFilters.@Nullable Slot slot;
  private final OperatorProfile profile;

  public SortOperator(
      PhysicalPlan.Sort sort,
      Set<Variable> needed,
      OperatorCompiler compiler,
      DynamicFilters filters) {
    skipped = sort.offset();
    profile = compiler.profile();
    Variable partition = compiler.partition(sort);
    List<SortKey> keys = new ArrayList<>(sort.keys());
    if (partition != null) {
      keys.addFirst(new SortKey(Expression.reference(partition), false));
    }
    List<Expression> values = keys.stream().map(SortKey::value).toList();
    boolean topN =
        partition == null
            && sort.limit() < Long.MAX_VALUE
            && !values.isEmpty()
            && values.stream().allMatch(Expression::isQuiet);
    slot = topN ? filters.connect(sort.input(), values.getFirst()) : null;
    Operator input = compiler.compile(sort.input(), needed, values);
    BatchLayout payload = input.layout().retain(needed);
    partitionColumn = partition == null ? -1 : payload.position(partition);
    keyed =
        KeyProjection.append(input, payload, Projection.compile(values, input.layout(), compiler));
    boolean[] descending = new boolean[keys.size()];
    for (int key = 0; key < descending.length; key++) {
      descending[key] = keys.get(key).descending();
    }
    spec = new SortSpec(payload.size(), descending, partition != null, sort.limit());
  }

  /** Sorts batches of payload columns followed by integer keys, ascending, spilling if need be. */
  public static Pipeline sortByNumbers(
      Pipeline rows,
      int payloadWidth,
      int keyCount,
      ExecutionScope scope,
      OperatorProfile profile) {
    return sort(
        rows,
        new SortSpec(payloadWidth, new boolean[keyCount], false, Long.MAX_VALUE),
        0,
        -1,
        scope,
        profile,
        _ -> {});
  }

  @Override
  public BatchLayout layout() {
    return keyed.layout();
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    AtomicReference<@Nullable Value> boundary = new AtomicReference<>();
    if (slot != null) {
      slot.publish(scope, bounds -> mayPrecede(bounds, boundary.get()));
    }
    return sort(keyed.open(scope), spec, skipped, partitionColumn, scope, profile, boundary::set);
  }

  private boolean mayPrecede(Column.Bounds bounds, @Nullable Value boundary) {
    return boundary == null
        || (spec.descending()[0]
            ? ValueOrder.compare(bounds.greatest(), boundary) >= 0
            : ValueOrder.compare(bounds.least(), boundary) <= 0);
  }

  private static Pipeline sort(
      Pipeline input,
      SortSpec spec,
      long skipped,
      int partitionColumn,
      ExecutionScope scope,
      OperatorProfile profile,
      Consumer<Value> boundaries) {
    // The rest is for the steps that feed the sort, and for those that read it.
    MemoryBudget query = scope.query().memory();
    MemoryBudget memory = scope.memory(profile).child((query.limit() - query.used()) / 2);
    List<SortSink> sinks =
        input.drain(scope, worker -> new SortSink(spec, scope, worker, memory.child(), boundaries));
    if (sinks.stream().allMatch(sink -> sink.runs().isEmpty())) {
      return fromMemory(sinks, spec, skipped, scope);
    }
    List<SortedRun> runs = new ArrayList<>();
    for (SortSink sink : sinks) {
      sink.spill(scope.worker());
      runs.addAll(sink.runs());
    }
    PartitionedLimit counter =
        new PartitionedLimit(
            partitionColumn, partitionColumn < 0 ? 1 : scope.outer().size(), skipped, spec.limit());
    return Pipeline.from(
        MorselSource.of(
            1,
            (_, worker, consumer) ->
                RunMerge.merge(
                    runs,
                    spec,
                    scope,
                    worker,
                    batch ->
                        counter.pass(spec.payload(batch), worker.scratch(), consumer)
                            && counter.wantsMore())),
        scope);
  }

  private static Pipeline fromMemory(
      List<SortSink> sinks, SortSpec spec, long skipped, ExecutionScope scope) {
    Batch rows = gather(sinks, spec, scope.worker());
    SortSpec.Order order = spec.order(rows, skipped, scope.worker());
    Batch payload = spec.payload(rows);
    int first = (int) Math.min(skipped, order.count());
    int size = scope.query().settings().morselSize();
    return Pipeline.from(
        MorselSource.of(
            Math.ceilDiv(order.count() - first, size),
            (morsel, worker, consumer) ->
                order.emit(
                    payload,
                    first + morsel * size,
                    (int) Math.min(order.count(), first + (morsel + 1L) * size),
                    worker,
                    consumer)),
        scope);
  }

  /** All rows in their original order, or else with their places to break ties by. */
  private static Batch gather(List<SortSink> sinks, SortSpec spec, Worker worker) {
    List<OrderTrackingSink.Piece> pieces = new ArrayList<>();
    for (SortSink sink : sinks) {
      pieces.addAll(sink.pieces());
      sink.pieces().clear();
    }
    pieces.sort(Comparator.comparingLong(OrderTrackingSink.Piece::firstPlace));
    boolean numbered = !pieces.isEmpty() && pieces.getFirst().firstPlace() < 0;
    return Batches.concatenate(
        pieces.stream().map(piece -> numbered ? piece.placed() : piece.rows()).toList(),
        spec.width() + (numbered ? 1 : 0),
        worker);
  }
}
