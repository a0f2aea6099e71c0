package dev.quiver.exec.scan;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanCounters;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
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
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads columns of a {@link TableSource}, with a split for a morsel.
 *
 * <p>It materializes late: each test reads its own columns, of the rows that passed the tests
 * before it, and the other columns are read only for the rows that pass all. Where none does, their
 * pages are never decoded.
 */
public final class TableScanOperator implements Operator {
  private final PhysicalPlan.TableScan scan;
  private final TableSource source;
  private final int batchSize;
  private final OperatorProfile profile;
  private final BatchLayout columns;
  private final BatchLayout layout;
  private final List<Test> tests = new ArrayList<>();
  private final List<DynamicFilterInput> dynamicInputs = new ArrayList<>();

  /** The conditions that read the same columns, which are at these positions. */
  private record Test(int[] columns, Condition condition) {}

  private record DynamicFilterInput(DynamicFilters.Slot slot, int[] columns, Projection value) {}

  /** For {@code grouped}, see {@link ScanOperator#batchSize}. */
  public TableScanOperator(
      PhysicalPlan.TableScan scan,
      boolean grouped,
      Set<Variable> needed,
      OperatorCompiler compiler,
      DynamicFilters filters) {
    this.scan = scan;
    source = requireNonNull(compiler.query().snapshot().collection(scan.collection()).source());
    batchSize = ScanOperator.batchSize(grouped, compiler.query());
    profile = compiler.profile();
    columns = new BatchLayout(List.copyOf(scan.columns().keySet()));
    layout = columns.retain(needed);
    Map<Set<Variable>, List<Expression>> byColumns = new LinkedHashMap<>();
    for (Expression condition : scan.conditions()) {
      byColumns.computeIfAbsent(condition.variables(), _ -> new ArrayList<>()).add(condition);
    }
    byColumns.forEach(
        (variables, conditions) -> {
          BatchLayout read = columns.retain(variables);
          tests.add(
              new Test(
                  columns.positions(read), Condition.compile(conditions, read, compiler, true)));
        });
    for (DynamicFilters.Slot slot : filters.slots(scan)) {
      BatchLayout read = columns.retain(slot.value().variables());
      dynamicInputs.add(
          new DynamicFilterInput(
              slot,
              columns.positions(read),
              Projection.compileUnread(List.of(slot.value()), read, compiler)));
    }
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    QueryContext query = scope.query();
    LoopDispatch.expect(query.snapshot().collection(scan.collection()).estimatedCount());
    ScanCounters counters = new ScanCounters();
    scope.onClose(() -> counters.describe().forEach(profile::note));
    TableScan splits =
        query
            .tentativeScans()
            .start(
                accuracy ->
                    source.scan(
                        new ScanRequest(
                            List.copyOf(scan.columns().values()),
                            zoneMaps -> admits(zoneMaps, scope, scope.worker()),
                            accuracy,
                            query.settings().threads(),
                            new BufferPool(scope.memory(profile)),
                            counters,
                            query::checkCancelled)));
    scope.onClose(splits::close);
    Map<Worker, SplitReader> readers = new ConcurrentHashMap<>();
    return Pipeline.from(
        MorselSource.of(
            splits.splitCount(),
            (number, worker, consumer) -> {
              try (Split split = splits.open(number, worker::checkCancelled)) {
                return !admits(split.zoneMaps(), scope, worker)
                    || readers
                        .computeIfAbsent(worker, _ -> new SplitReader(scope, worker))
                        .push(split, consumer);
              }
            }),
        scope);
  }

  private boolean admits(ZoneMaps zoneMaps, ExecutionScope scope, Worker worker) {

    ZoneMapPruner pruner = new ZoneMapPruner(zoneMaps, this::path, scope.query());
    return pruner.admits(
            scan.conditions(), dynamicInputs.stream().map(DynamicFilterInput::slot).toList(), scope)
        && tests.stream().allMatch(test -> admitsConstants(test, zoneMaps, worker));
  }

  private @Nullable List<String> path(Variable variable) {
    return scan.columns().get(variable) instanceof ScanColumn.Attribute attribute
        ? List.of(attribute.name())
        : scan.columns().get(variable) == ScanColumn.Special.ROW_NUMBER
            ? ZoneMaps.ROW_NUMBERS
            : null;
  }

  /** Where its columns have one value each, as a partition's have, any test can be run on those. */
  private boolean admitsConstants(Test test, ZoneMaps zoneMaps, Worker worker) {
    Vector[] values = new Vector[test.columns().length];
    for (int index = 0; index < values.length; index++) {
      List<String> path = path(columns.variables().get(test.columns()[index]));
      Column.Bounds bounds = path == null ? null : zoneMaps.bounds(path);
      if (bounds == null || !bounds.least().equals(bounds.greatest())) {
        return true;
      }
      values[index] = Vectors.of(List.of(bounds.least()));
    }
    return test.condition().select(new Batch(values, 1), new int[Long.SIZE], worker) > 0;
  }

  /** One thread's reading of splits, and what it has learnt about the best order of the tests. */
  private final class SplitReader {
    private final ExecutionScope scope;
    private final Worker worker;
    private final AdaptiveScanConditions<LazyBatch> stages =
        new AdaptiveScanConditions<>(LazyBatch::size, LazyBatch::retain);
    private final int[] output = columns.positions(layout);

    SplitReader(ExecutionScope scope, Worker worker) {
      this.scope = scope;
      this.worker = worker;
      for (DynamicFilterInput input : dynamicInputs) {
        if (input.slot().filter(scope) instanceof DynamicFilter.ByRow filter) {
          stages.add(
              (batch, rows, _) ->
                  filter.select(
                      input.value().evaluate(batch.read(input.columns()), worker)[0],
                      rows,
                      worker.scratch()),
              true);
        }
      }
      for (Test test : tests) {
        stages.add(
            (batch, rows, _) -> test.condition().select(batch.read(test.columns()), rows, worker),
            false);
      }
    }

    boolean push(Split split, BatchConsumer consumer) {
      QueryStatistics statistics = worker.query().statistics();
      boolean tested = !tests.isEmpty() || !dynamicInputs.isEmpty();
      for (int size = split.next(batchSize); size > 0; size = split.next(batchSize)) {
        if (tested && !admits(split.batchZoneMaps(), scope, worker)) {
          continue;
        }
        LazyBatch batch = new LazyBatch(split, columns.size(), size, worker.scratch());
        boolean more = worker.emit(() -> stages.filter(batch, worker).read(output), consumer);
        statistics.add(QueryStatistics.Counter.SCANNED_FULL, size);
        statistics.add(QueryStatistics.Counter.FILTERED, size - batch.size());
        if (!more) {
          return false;
        }
      }
      return true;
    }
  }
}
