package dev.quiver.exec.subquery;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.key.RowIdKeys;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Batches;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the results of a subquery to each row; see {@link PhysicalPlan.ApplyMode} for the ways.
 *
 * <p>For {@code FOR u IN users RETURN LENGTH(FOR t IN u.tags FILTER t != "" RETURN 1)}, a batch of
 * users enters the body at once, each with its number. The body's COUNT groups by that number,
 * which gives one result for each user, in the users' order.
 */
public final class ApplyOperator implements Operator {
  private static final String PURPOSE = "a subquery";

  private final PhysicalPlan.ApplyMode mode;
  private final Operator input;
  private final @Nullable Condition guard;
  private final Projection arguments;
  private final int argumentCount;
  private final Operator body;
  private final int[] kept;
  private final BatchLayout layout;
  private final OperatorProfile profile;
  private final QueryLazy<List<Constant>> constants;

  public ApplyOperator(PhysicalPlan.Apply apply, Set<Variable> needed, OperatorCompiler compiler) {
    mode = apply.mode();
    profile = compiler.profile();
    List<Expression> values = apply.arguments().stream().map(Assignment::value).toList();
    input =
        compiler.compile(
            apply.input(),
            needed,
            Stream.concat(values.stream(), Stream.ofNullable(apply.guard())).toList());
    guard =
        apply.guard() == null
            ? null
            : Condition.compile(List.of(apply.guard()), input.layout(), compiler);
    arguments = Projection.compileUnread(values, input.layout(), compiler);
    argumentCount = values.size();
    body = compiler.compileBody(apply);
    BatchLayout passed = input.layout().retain(needed);
    kept = input.layout().positions(passed);
    layout = passed.append(apply.results());
    constants =
        new QueryLazy<>(
            scope ->
                Arrays.stream(runBody(Batch.UNIT, scope.worker(), scope.memory(profile)).columns())
                    .map(Constant::of)
                    .toList());
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    return mode == PhysicalPlan.ApplyMode.WHOLE
        ? openWhole(scope)
        : input.open(scope).then((worker, next) -> batch -> stream(batch, worker, next));
  }

  private boolean stream(Batch batch, Worker worker, BatchConsumer next) {
    if (mode != PhysicalPlan.ApplyMode.ROW || batch.size() == 1) {
      return extend(batch, worker, next);
    }
    // Passing rows on in growing pieces lets a LIMIT outside stop the work early.
    boolean more = true;
    for (int from = 0; more && from < batch.size(); from = 2 * from + 1) {
      more =
          worker.emitRows(
              batch,
              from,
              Math.min(batch.size(), 2 * from + 1),
              piece -> extend(piece, worker, next));
    }
    return more;
  }

  private boolean extend(Batch batch, Worker worker, BatchConsumer next) {
    try (MemoryBudget memory = worker.query().memory().child()) {
      Call call = call(batch, worker);
      Batch outer = call.arguments();
      Batch results =
          outer.size() == 0
              ? noResults()
              : switch (mode) {
                case ONCE ->
                    new Batch(
                        constants.get(worker).stream()
                            .map(constant -> constant.repeat(outer.size()))
                            .toArray(Vector[]::new),
                        outer.size());
                case ROW -> runForEach(outer, worker, memory);
                case BATCH, WHOLE -> runBody(outer, worker, memory);
              };
      return next.accept(
          batch
              .project(kept)
              .append(call.spread(results, batch.size(), worker.scratch()).columns()));
    }
  }

  private Pipeline openWhole(ExecutionScope scope) {
    Worker worker = scope.worker();
    MemoryBudget memory = scope.memory(profile);
    // Each row travels with its arguments and with whether it passed the guard.
    List<Batch> rows =
        input
            .open(scope)
            .then(
                (thread, next) ->
                    batch -> {
                      Call call = call(batch, thread);
                      return next.accept(
                          batch
                              .project(kept)
                              .append(
                                  call.spread(call.arguments(), batch.size(), thread.scratch())
                                      .columns())
                              .append(call.passed(batch.size(), thread.scratch())));
                    })
            .collect(scope, memory, PURPOSE);
    if (rows.isEmpty()) {
      return Pipeline.from(rows, scope);
    }
    Batch all = Batches.concatenate(rows, kept.length + argumentCount + 1, worker);
    long[] passed = ((BooleanVector) all.column(kept.length + argumentCount)).bits();
    Batch outer = all.project(Gather.sequence(kept.length, argumentCount, Scratch.HEAP));
    int[] chosen =
        Bits.count(passed, all.size()) == all.size()
            ? null
            : IntStream.range(0, all.size()).filter(row -> Bits.get(passed, row)).toArray();
    Call call =
        new Call(chosen == null ? outer : outer.take(chosen, chosen.length, Scratch.HEAP), chosen);
    Batch results =
        call.arguments().size() == 0
            ? noResults()
            : runForDistinct(call.arguments(), worker, memory);
    return Pipeline.from(
        List.of(
            all.project(Gather.sequence(0, kept.length, Scratch.HEAP))
                .append(call.spread(results, all.size(), Scratch.HEAP).columns())),
        scope);
  }

  private Call call(Batch batch, Worker worker) {
    int[] rows = worker.scratch().ints(batch.size());
    int count = guard == null ? batch.size() : guard.select(batch, rows, worker);
    if (count == batch.size()) {
      return new Call(arguments(batch, worker), null);
    }
    return new Call(
        count == 0
            ? nulls(argumentCount)
            : arguments(batch.take(rows, count, worker.scratch()), worker),
        rows);
  }

  /** Ids and keys stay row ids, from which a traversal in the body has its vertices at once. */
  private Batch arguments(Batch batch, Worker worker) {
    Vector[] values = arguments.evaluate(batch, worker);
    return new Batch(
        Arrays.stream(values)
            .map(value -> RowIdKeys.readOthers(value, worker.scratch()))
            .toArray(Vector[]::new),
        batch.size());
  }

  private Batch runForDistinct(Batch outer, Worker worker, MemoryBudget memory) {
    DistinctCorrelations classes = DistinctCorrelations.of(outer, worker);
    if (classes == null) {
      return runBody(outer, worker, memory);
    }
    return runBody(
            outer.take(classes.representatives(), classes.count(), Scratch.HEAP), worker, memory)
        .take(classes.classOfRow(), outer.size(), Scratch.HEAP);
  }

  private Batch runForEach(Batch outer, Worker worker, MemoryBudget memory) {
    List<Batch> results = new ArrayList<>();
    for (int row = 0; row < outer.size(); row++) {
      results.add(runBody(outer.slice(row, 1, Scratch.HEAP), worker, memory));
    }
    return Batches.concatenate(results, body.layout().size(), worker);
  }

  private Batch runBody(Batch outer, Worker worker, MemoryBudget memory) {
    int mark = worker.scratch().mark();
    try (ExecutionScope scope = new ExecutionScope(worker, outer)) {
      Batch results =
          Batches.concatenate(
              body.open(scope).collect(scope, memory, PURPOSE), body.layout().size(), worker);
      if (results.size() != outer.size()) {
        throw new IllegalStateException(
            "a subquery gave " + results.size() + " rows for " + outer.size());
      }
      return results;
    } finally {
      worker.scratch().release(mark);
    }
  }

  private Batch noResults() {
    return nulls(body.layout().size());
  }

  private static Batch nulls(int width) {
    return new Batch(Collections.nCopies(width, Constant.NULL.repeat(0)).toArray(Vector[]::new), 0);
  }

  /** The arguments of the rows that passed the guard, and where those lie unless it was all. */
  private record Call(Batch arguments, int @Nullable [] rows) {
    /** Puts values of the passing rows in their places, with null between them. */
    Batch spread(Batch values, int size, Scratch scratch) {
      if (rows == null) {
        return values;
      }
      int[] places = Gather.repeat(values.size(), size, scratch);
      for (int index = 0; index < values.size(); index++) {
        places[rows[index]] = index;
      }
      return Batches.withNullRow(values).take(places, size, scratch);
    }

    BooleanVector passed(int size, Scratch scratch) {
      long[] bits = rows == null ? Bits.ones(size, scratch) : scratch.bitmap(size);
      for (int index = 0; rows != null && index < arguments.size(); index++) {
        Bits.set(bits, rows[index]);
      }
      return new BooleanVector(bits, null, size);
    }
  }
}
