package dev.quiver.exec.write;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Does the writes of its input's rows in their order, and then gives the rows that were written.
 */
public final class WriteOperator implements Operator {
  private static final String PURPOSE = "the result of a write";

  private final Operator input;
  private final WritePlan.Destination destination;
  private final RowWriter writer;
  private final PendingWrites pending;
  private final int[] kept;
  private final boolean givesBefore;
  private final boolean givesAfter;
  private final int partitionColumn;
  private final BatchLayout layout;
  private final OperatorProfile profile;

  private WriteOperator(
      WritePlan plan,
      WritePlan.Destination destination,
      Set<Variable> needed,
      OperatorCompiler compiler) {
    this.destination = destination;
    profile = compiler.profile();
    givesBefore = needed.contains(destination.before());
    givesAfter = needed.contains(destination.after());
    QueryContext query = compiler.query();
    DocumentModifier modifier = new DocumentModifier(query.transaction(), destination.collection());
    if (destination.options().waitForSync()) {
      query.transaction().requireSync();
    }
    pending = new PendingWrites(modifier.writer(), query);
    if (plan instanceof WritePlan.Upsert upsert) {
      input = compiler.compile(plan.input(), needed, Upserter.expressions(upsert));
      writer = new Upserter(upsert, modifier, input.layout(), compiler);
    } else {
      WritePlan.Modify modify = (WritePlan.Modify) plan;
      input = compiler.compile(plan.input(), needed, modify.operands());
      writer =
          new KeyedWriter(
              modify,
              modifier,
              givesBefore,
              Projection.compile(modify.operands(), input.layout(), compiler));
    }
    BatchLayout passed = input.layout().retain(needed);
    kept = input.layout().positions(passed);
    layout =
        passed.append(
            Stream.of(destination.before(), destination.after()).filter(needed::contains).toList());
    Variable partition = compiler.partition(plan);
    partitionColumn = partition == null ? -1 : input.layout().position(partition);
  }

  public static Operator create(WritePlan plan, Set<Variable> needed, OperatorCompiler compiler) {
    return WritePlan.destination(plan) instanceof WritePlan.Destination destination
        ? new WriteOperator(plan, destination, needed, compiler)
        : settle(plan, needed, compiler);
  }

  private static Operator settle(WritePlan plan, Set<Variable> needed, OperatorCompiler compiler) {
    OperatorProfile profile = compiler.profile();
    Operator input = compiler.compile(plan.input(), needed);
    return Operator.of(
        input.layout(),
        scope ->
            Pipeline.from(
                MorselSource.of(
                    input
                        .open(scope)
                        .collect(scope, scope.memory(profile), "a subquery that writes"),
                    Integer.MAX_VALUE),
                scope));
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    MemoryBudget memory = scope.memory(profile);
    Pipeline rows = input.open(scope);
    List<Batch> written = new ArrayList<>();
    (partitionColumn < 0 ? rows : byOuterRow(rows, scope, memory))
        .drainInOrder(
            scope,
            (batch, worker) -> {
              int mark = worker.scratch().mark();
              Batch output = write(batch, worker);
              worker.scratch().release(mark);
              if (output.size() > 0) {
                memory.reserve(output.footprint(), PURPOSE);
                written.add(output);
              }
              return true;
            });
    return Pipeline.from(written, scope);
  }

  /**
   * A subquery's rows for several outer rows may be mixed, but must be written one outer row after
   * another.
   */
  private Pipeline byOuterRow(Pipeline rows, ExecutionScope scope, MemoryBudget memory) {
    List<Batch> batches = rows.collect(scope, memory, PURPOSE);
    if (batches.isEmpty() || scope.outer().size() == 1) {
      return Pipeline.from(batches, scope);
    }
    Batch all = Batches.concatenate(batches, input.layout().size(), scope.worker());
    int[] outer = Batches.partitions(all.column(partitionColumn), Scratch.HEAP);
    int[] order =
        IntStream.range(0, all.size())
            .mapToLong(row -> ((long) outer[row] << Integer.SIZE) | row)
            .sorted()
            .mapToInt(pair -> (int) pair)
            .toArray();
    return Pipeline.from(List.of(all.take(order, order.length, Scratch.HEAP)), scope);
  }

  private Batch write(Batch batch, Worker worker) {
    IntFunction<WriteResult> writes = writer.prepare(batch, worker);
    int[] rows = worker.scratch().ints(batch.size());
    Value[] before = new Value[givesBefore ? batch.size() : 0];
    Value[] after = new Value[givesAfter ? batch.size() : 0];
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      worker.checkCancelled();
      WriteResult written;
      try {
        written = writes.apply(row);
      } catch (AqlException e) {
        if (destination.ignoreErrors() && DocumentModifier.isRefusal(e)) {
          continue;
        }
        throw e;
      }
      pending.charge();
      if (givesBefore) {
        before[count] = Objects.requireNonNullElse(written.before(), Value.NULL);
      }
      if (givesAfter) {
        after[count] = Objects.requireNonNullElse(written.after(), Value.NULL);
      }
      rows[count++] = row;
    }
    QueryStatistics statistics = worker.query().statistics();
    statistics.add(QueryStatistics.Counter.WRITES_EXECUTED, count);
    statistics.add(QueryStatistics.Counter.WRITES_IGNORED, batch.size() - count);
    Batch output = batch.project(kept).take(rows, count, worker.scratch()).copy();
    output = givesBefore ? output.append(new BoxedVector(before, count)) : output;
    return givesAfter ? output.append(new BoxedVector(after, count)) : output;
  }
}
