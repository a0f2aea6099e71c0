package dev.quiver.exec.scan;

import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a collection as references to its documents; no attribute is read but for the tests. */
public final class ScanOperator implements Operator {
  private static final long AMPLE_MEMORY = 512L << 20;

  private final PhysicalPlan.Scan scan;
  private final int batchSize;
  private final CollectionSnapshot collection;
  private final BatchLayout layout;
  private final List<DynamicFilters.Slot> slots;
  private final @Nullable Condition condition;
  private final List<DynamicFilterInput> dynamicInputs = new ArrayList<>();

  private record DynamicFilterInput(DynamicFilters.Slot slot, Projection value) {}

  private record Morsel(RowGroup group, int first, int end) {}

  /** For {@code grouped}, see {@link #batchSize}. */
  public ScanOperator(
      PhysicalPlan.Scan scan, boolean grouped, OperatorCompiler compiler, DynamicFilters filters) {
    this.scan = scan;
    batchSize = batchSize(grouped, compiler.query());
    slots = filters.slots(scan);
    collection = compiler.query().snapshot().collection(scan.collection());
    layout = new BatchLayout(List.of(scan.document()));
    condition =
        scan.conditions().isEmpty()
            ? null
            : Condition.compile(scan.conditions(), layout, compiler, true);
    for (DynamicFilters.Slot slot : slots) {
      dynamicInputs.add(
          new DynamicFilterInput(
              slot, Projection.compileUnread(List.of(slot.value()), layout, compiler)));
    }
  }

  /**
   * The rows in a scan's batches.
   *
   * @param grouped whether a grouping takes all the rows. Its loops are so quick that the work for
   *     each batch shows, above all before the JIT has compiled that, so its batches are larger.
   */
  static int batchSize(boolean grouped, QueryContext query) {
    int usual = query.settings().batchSize();
    return grouped && query.memory().limit() >= AMPLE_MEMORY ? 4 * usual : usual;
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    LoopDispatch.expect(collection.estimatedCount());
    List<Morsel> morsels = morsels(scope.query().settings().morselSize());

    return Pipeline.from(
            MorselSource.of(
                morsels.size(),
                (number, worker, consumer) -> {
                  Morsel morsel = morsels.get(number);
                  return !admits(morsel.first(), scope) || push(morsel, worker, consumer);
                }),
            scope)
        .then((worker, next) -> tests(scope, worker, next));
  }

  private List<Morsel> morsels(int size) {
    List<Morsel> morsels = new ArrayList<>();
    for (RowGroup group : collection.rowGroups()) {
      for (int offset = 0; offset < group.size(); offset += size) {
        morsels.add(
            new Morsel(
                group,
                group.firstRow() + offset,
                group.firstRow() + Math.min(group.size(), offset + size)));
      }
    }
    return morsels;
  }

  private boolean admits(int row, ExecutionScope scope) {
    ZoneMaps zoneMaps =
        path -> {
          Column column = collection.documents();
          for (String name : path) {
            column = column.attribute(name);
          }
          return column.bounds(row);
        };
    return new ZoneMapPruner(zoneMaps, _ -> List.of(), scope.query())
        .admits(scan.conditions(), slots, scope);
  }

  private boolean push(Morsel morsel, Worker worker, BatchConsumer consumer) {
    Scratch scratch = worker.scratch();
    boolean more = true;
    int scanned = 0;
    for (int first = morsel.first(); more && first < morsel.end(); ) {
      worker.checkCancelled();
      int count = Math.min(batchSize, morsel.end() - first);
      int mark = scratch.mark();
      int[] rows = scratch.ints(count);
      int live = morsel.group().liveRows(first, count, rows);
      more =
          live == 0
              || consumer.accept(
                  Batch.of(new ReferenceVector(collection.documents(), rows, live == count, live)));
      scratch.release(mark);
      scanned += live;
      first += count;
    }
    worker.query().statistics().add(QueryStatistics.Counter.SCANNED_FULL, scanned);
    return more;
  }

  private BatchConsumer tests(ExecutionScope scope, Worker worker, BatchConsumer next) {
    if (condition == null && dynamicInputs.isEmpty()) {
      return next;
    }
    AdaptiveScanConditions<Batch> stages = new AdaptiveScanConditions<>(Batch::size, Batch::take);
    for (DynamicFilterInput input : dynamicInputs) {
      if (input.slot().filter(scope) instanceof DynamicFilter.ByRow filter) {
        stages.add(
            (batch, rows, _) ->
                filter.select(input.value().evaluate(batch, worker)[0], rows, worker.scratch()),
            true);
      }
    }
    if (condition != null) {
      stages.add(condition::select, false);
    }
    return batch -> {
      Batch passed = stages.filter(batch, worker);
      worker
          .query()
          .statistics()
          .add(QueryStatistics.Counter.FILTERED, batch.size() - passed.size());
      return passed.size() == 0 || next.accept(passed);
    };
  }
}
