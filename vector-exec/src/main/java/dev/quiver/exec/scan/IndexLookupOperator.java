package dev.quiver.exec.scan;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Condition;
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
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.IndexCandidates;
import dev.quiver.store.index.IndexSearch;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins each row with the documents that an index finds for it and that pass the conditions. */
public final class IndexLookupOperator implements Operator {
  /** Rows that an index finds lie apart, so fewer of them make a morsel than in a scan. */
  private static final int MORSEL_DIVISOR = 8;

  private final PhysicalPlan.IndexLookup lookup;
  private final CollectionSnapshot collection;
  private final Operator input;
  private final BatchLayout layout;
  private final Projection arguments;
  private final @Nullable Condition condition;

  public IndexLookupOperator(
      PhysicalPlan.IndexLookup lookup, Set<Variable> needed, OperatorCompiler compiler) {
    this.lookup = lookup;
    collection = compiler.query().snapshot().collection(lookup.collection());
    input =
        compiler.compile(
            lookup.input(),
            needed,
            Stream.concat(lookup.arguments().stream(), lookup.conditions().stream()).toList());
    layout = input.layout().append(List.of(lookup.document()));
    arguments = Projection.compile(lookup.arguments(), input.layout(), compiler);
    condition =
        lookup.conditions().isEmpty()
            ? null
            : Condition.compile(lookup.conditions(), layout, compiler);
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    IndexSearch.Finder finder = lookup.search().open(collection, scope.worker()::checkCancelled);
    if (!(lookup.input() instanceof PhysicalPlan.Unit)) {
      return input
          .open(scope)
          .then(
              (worker, next) -> {
                Searcher searcher = new Searcher(finder, worker);
                return batch -> searcher.join(batch, next);
              });
    }
    // A single search runs ahead, so that all threads can share what it finds.
    Searcher searcher = new Searcher(finder, scope.worker());
    int mark = scope.worker().scratch().mark();
    int count = searcher.find(Batch.UNIT, 0, arguments.evaluate(Batch.UNIT, scope.worker()));
    scope.worker().scratch().release(mark);
    Batch found =
        Batch.of(new ReferenceVector(collection.documents(), searcher.found.rows(), false, count));
    int morselSize = Math.max(1, scope.query().settings().morselSize() / MORSEL_DIVISOR);
    return Pipeline.from(
            MorselSource.of(count == 0 ? List.of() : List.of(found), morselSize), scope)
        .then((worker, next) -> batch -> worker.emit(() -> test(batch, worker), next));
  }

  private Batch test(Batch batch, Worker worker) {
    QueryStatistics statistics = worker.query().statistics();
    statistics.add(QueryStatistics.Counter.SCANNED_INDEX, batch.size());
    if (condition == null) {
      return batch;
    }
    int[] rows = worker.scratch().ints(batch.size());
    int count = condition.select(batch, rows, worker);
    statistics.add(QueryStatistics.Counter.FILTERED, batch.size() - count);
    return count == batch.size() ? batch : batch.take(rows, count, worker.scratch());
  }

  private Batch pairs(Batch outer, int[] outerRows, int[] documents, int count, Scratch scratch) {
    return outer
        .take(outerRows, count, scratch)
        .append(new ReferenceVector(collection.documents(), documents, false, count));
  }

  /** One thread's searches. */
  private final class Searcher {
    private final IndexSearch.Finder finder;
    private final Worker worker;
    private final IndexCandidates found;
    private Batch outer = Batch.UNIT;
    private int outerRow;

    Searcher(IndexSearch.Finder finder, Worker worker) {
      this.finder = finder;
      this.worker = worker;
      found =
          new IndexCandidates(
              collection, condition == null ? null : this::retain, worker::checkCancelled);
    }

    int find(Batch batch, int row, Vector[] columns) {
      outer = batch;
      outerRow = row;
      Value[] values = new Value[columns.length];
      Arrays.setAll(values, index -> columns[index].get(row));
      found.clear();
      finder.find(Arrays.asList(values), found);
      return found.settle();
    }

    private int retain(int[] rows, int count) {
      Scratch scratch = worker.scratch();
      int kept = 0;
      for (int first = 0; first < count; first += worker.settings().batchSize()) {
        int size = Math.min(worker.settings().batchSize(), count - first);
        int mark = scratch.mark();
        int[] documents = scratch.ints(size);
        System.arraycopy(rows, first, documents, 0, size);
        int[] passing = scratch.ints(size);
        Batch tested =
            pairs(outer, Gather.repeat(outerRow, size, scratch), documents, size, scratch);
        int passed = Objects.requireNonNull(condition).select(tested, passing, worker);
        for (int index = 0; index < passed; index++) {
          rows[kept++] = documents[passing[index]];
        }
        scratch.release(mark);
      }
      return kept;
    }

    boolean join(Batch batch, BatchConsumer next) {
      Vector[] columns = arguments.evaluate(batch, worker);
      int capacity = worker.settings().batchSize();
      int[] outerRows = worker.scratch().ints(capacity);
      int[] documents = worker.scratch().ints(capacity);
      int size = 0;
      for (int row = 0; row < batch.size(); row++) {
        worker.checkCancelled();
        int count = find(batch, row, columns);
        for (int index = 0; index < count; index++) {
          outerRows[size] = row;
          documents[size++] = found.rows()[index];
          if (size == capacity) {
            if (!emit(batch, outerRows, documents, size, next)) {
              return false;
            }
            size = 0;
          }
        }
      }
      return size == 0 || emit(batch, outerRows, documents, size, next);
    }

    private boolean emit(
        Batch batch, int[] outerRows, int[] documents, int size, BatchConsumer next) {
      return worker.emit(
          () -> test(pairs(batch, outerRows, documents, size, worker.scratch()), worker), next);
    }
  }
}
