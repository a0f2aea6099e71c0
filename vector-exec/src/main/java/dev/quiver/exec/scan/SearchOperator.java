package dev.quiver.exec.scan;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.functions.expression.Variable;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Joins each row with the hits of a search. A lone search shares its parts among all threads. */
public final class SearchOperator implements Operator {
  private final PhysicalPlan.Search plan;
  private final Operator input;
  private final Projection operands;
  private final int[] kept;
  private final BatchLayout layout;
  private SearchSource.@Nullable Searcher searcher;

  public SearchOperator(PhysicalPlan.Search plan, Set<Variable> needed, OperatorCompiler compiler) {
    this.plan = plan;
    input = compiler.compile(plan.input(), needed, plan.operands());
    operands = Projection.compile(plan.operands(), input.layout(), compiler);
    BatchLayout passed = input.layout().retain(needed);
    kept = input.layout().positions(passed);
    layout = passed.append(plan.results());
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  private synchronized SearchSource.Searcher searcher(Worker worker) {
    if (searcher == null) {
      searcher =
          plan.source()
              .open(plan.request(), worker.query().snapshot(), worker.query()::checkCancelled);
    }
    return searcher;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    SearchSource.Searcher opened = searcher(scope.worker());
    if (!(plan.input() instanceof PhysicalPlan.Unit)) {
      return input.open(scope).then((worker, next) -> new Joiner(opened, worker, next));
    }
    SearchSource.Search search =
        opened.search(row(operands.evaluate(Batch.UNIT, scope.worker()), 0));
    return Pipeline.from(
        MorselSource.of(
            opened.partCount(),
            (part, worker, consumer) -> {
              Batch hits = hits(search, part, worker);
              return worker.emitRows(hits, 0, hits.size(), consumer);
            }),
        scope);
  }

  private static Value[] row(Vector[] columns, int row) {
    Value[] values = new Value[columns.length];
    Arrays.setAll(values, column -> columns[column].get(row));
    return values;
  }

  private static Batch hits(SearchSource.Search search, int part, Worker worker) {
    worker.checkCancelled();
    Batch hits = search.hits(part);
    worker.query().statistics().add(QueryStatistics.Counter.SCANNED_INDEX, hits.size());
    return hits;
  }

  /** Gathers the hits of many rows, which mostly have few, into full batches. */
  private final class Joiner implements BatchConsumer {
    private final SearchSource.Searcher opened;
    private final Worker worker;
    private final BatchConsumer next;
    private final int[] parents;
    private final VectorBuilder[] columns = new VectorBuilder[plan.results().size()];
    private int size;

    Joiner(SearchSource.Searcher opened, Worker worker, BatchConsumer next) {
      this.opened = opened;
      this.worker = worker;
      this.next = next;
      parents = new int[worker.settings().batchSize()];
      Arrays.setAll(columns, _ -> new VectorBuilder());
    }

    @Override
    public boolean accept(Batch batch) {
      Vector[] values = operands.evaluate(batch, worker);
      for (int row = 0; row < batch.size(); row++) {
        SearchSource.Search search = opened.search(row(values, row));
        for (int part = 0; part < opened.partCount(); part++) {
          if (!add(batch, row, hits(search, part, worker))) {
            return false;
          }
        }
      }
      return size == 0 || flush(batch);
    }

    private boolean add(Batch batch, int row, Batch hits) {
      for (int from = 0; from < hits.size(); ) {
        int count = Math.min(hits.size() - from, parents.length - size);
        for (int column = 0; column < columns.length; column++) {
          columns[column].append(hits.column(column), from, count);
        }
        Arrays.fill(parents, size, size + count, row);
        size += count;
        from += count;
        if (size == parents.length && !flush(batch)) {
          return false;
        }
      }
      return true;
    }

    private boolean flush(Batch batch) {
      Vector[] found = new Vector[columns.length];
      Arrays.setAll(found, column -> columns[column].build());
      boolean more =
          worker.emit(
              () -> batch.project(kept).take(parents, size, worker.scratch()).append(found), next);
      Arrays.stream(columns).forEach(VectorBuilder::clear);
      size = 0;
      return more;
    }
  }
}
