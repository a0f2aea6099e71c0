package dev.quiver.exec.aggregate;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * COLLECT. Each COUNT_DISTINCT finds its {@link DistinctValues} apart from the groups, which then
 * only count them; so it runs in parallel and spills however few the groups are.
 */
public final class AggregateOperator implements Operator {

  private static final int MOST_MEMBERS = 32;

  private final PhysicalPlan.Aggregate plan;
  private final AggregateCalls aggregates;
  private final Operator input;
  private final OperatorProfile profile;
  private final BatchLayout layout;

  /** Gives the keys, the arguments, the distinct arguments and what a ranking goes by. */
  private final Projection projection;

  /** Within a subquery, the number of the outer row counts as the first key. */
  private final int keyCount;

  /** The columns that stand for each distinct argument. */
  private final List<List<Expression>> distinctMembers;

  private final int[] neededKeys;
  private final KeyInputPreAggregator.@Nullable Spec condensing;
  private final AggregateCall.@Nullable Ranking ranking;

  private AggregateOperator(
      PhysicalPlan.Aggregate plan, Set<Variable> needed, OperatorCompiler compiler) {
    this.plan = plan;
    profile = compiler.profile();
    aggregates = new AggregateCalls(plan.calls());
    List<Assignment> keys = new ArrayList<>(plan.keys());
    Variable partition = compiler.partition(plan);
    if (partition != null) {
      keys.addFirst(new Assignment(partition, new Expression.Reference(partition)));
    }
    keyCount = keys.size();
    neededKeys =
        IntStream.range(0, keyCount)
            .filter(
                key -> (key == 0 && partition != null) || needed.contains(keys.get(key).variable()))
            .toArray();
    layout =
        new BatchLayout(
            Stream.concat(
                    Arrays.stream(neededKeys).mapToObj(key -> keys.get(key).variable()),
                    plan.calls().stream().map(AggregateCall::variable))
                .toList());

    List<Expression> expressions = new ArrayList<>(keys.stream().map(Assignment::value).toList());
    expressions.addAll(aggregates.arguments());
    distinctMembers =
        aggregates.distinctArguments().stream().map(AggregateOperator::members).toList();
    distinctMembers.forEach(expressions::addAll);
    AggregateCall ranked = plan.keys().isEmpty() ? null : AggregateCalls.ranked(plan.calls());
    ranking = ranked == null ? null : ranked.ranking();
    if (ranked != null && ranking != null) {
      Expression rankedBy = ranked.argument();
      for (String name : ranking.path()) {
        rankedBy = new Expression.Attribute(rankedBy, name);
      }
      expressions.add(rankedBy);
    }
    input = compiler.compile(plan.input(), Set.of(), expressions);
    projection = Projection.compileUnread(expressions, input.layout(), compiler);
    condensing =
        !compiler.query().allows(OptimizerRule.PRE_AGGREGATE_KEY_INPUTS)
            ? null
            : KeyInputPreAggregator.Spec.of(
                expressions.subList(0, keyCount), aggregates, input.layout(), compiler);
  }

  /** Literals of one form are equal exactly where their members are. */
  private static List<Expression> members(Expression value) {
    List<Expression> members =
        switch (value) {
          case Expression.ArrayOf array -> array.operands();
          case Expression.ObjectOf object when object.shape() != null -> object.values();
          default -> List.of();
        };
    return members.isEmpty() || members.size() > MOST_MEMBERS ? List.of(value) : members;
  }

  public static Operator create(
      PhysicalPlan.Aggregate plan, Set<Variable> needed, OperatorCompiler compiler) {
    return new AggregateOperator(plan, needed, compiler);
  }

  @Override
  public BatchLayout layout() {
    return layout;
  }

  @Override
  public Pipeline open(ExecutionScope scope) {
    MemoryBudget memory = scope.memory(profile);
    Collector collector =
        plan.keys().isEmpty()
            ? new KeylessCollector(aggregates, keyCount > 0, scope, memory)
            : new KeyedCollector(
                new HashAggregation(keyCount, aggregates, plan.ordered(), scope, memory),
                neededKeys,
                scope);
    List<KeyInputPreAggregator> preAggregators = Collections.synchronizedList(new ArrayList<>());
    Pipeline rows = input.open(scope);
    // A few rows are not worth condensing, and are then summed in their own order.
    KeyInputPreAggregator.Spec recipe = rows.morselCount() > 1 ? condensing : null;
    if (recipe != null) {
      rows =
          rows.then(
              (worker, next) -> {
                KeyInputPreAggregator preAggregator =
                    new KeyInputPreAggregator(
                        recipe, new MemoryReservation(memory, scope.query().memory()));
                preAggregators.add(preAggregator);
                return batch -> preAggregator.add(batch, worker) || next.accept(batch);
              });
    }
    rows =
        rows.then(
            (worker, next) ->
                batch -> next.accept(new Batch(projection.evaluate(batch, worker), batch.size())));
    List<DistinctValues> distincts = new ArrayList<>();
    for (List<Expression> members : distinctMembers) {
      distincts.add(
          new DistinctValues(keyCount, members.size(), rows.morselCount(), scope, memory));
    }
    collector.drain(
        rows,
        port ->
            deal(
                port,
                distincts,
                ranking == null
                    ? null
                    : new GroupedTopNFilter(
                        keyCount, ranking, new MemoryReservation(memory, scope.query().memory()))));
    if (recipe != null) {
      aggregationStep(
          collector,
          AggregationStep.PARTIALS,
          MorselSource.of(
              preAggregators.size(),
              (index, worker, next) -> preAggregators.get(index).emit(worker, next)),
          scope);
    }
    for (int index = 0; index < distincts.size(); index++) {
      aggregationStep(
          collector,
          AggregationStep.distinct(index),
          distincts.get(index).finish(scope.worker()),
          scope);
    }
    return Pipeline.from(collector.finish(), scope);
  }

  private static void aggregationStep(
      Collector collector, AggregationStep step, MorselSource rows, ExecutionScope scope) {
    collector.drain(
        Pipeline.from(rows, scope),
        port ->
            (batch, worker) -> {
              port.add(step, batch, worker);
              return true;
            });
  }

  private OrderedConsumer deal(
      Collector.LocalInput port,
      List<DistinctValues> distincts,
      @Nullable GroupedTopNFilter topNFilter) {
    int width = keyCount + aggregates.arguments().size();
    boolean needsRows = aggregates.needsRows();
    List<DistinctValues.LocalSet> parts = distincts.stream().map(DistinctValues::newPart).toList();
    return (batch, worker) -> {
      if (needsRows) {
        Batch rows = new Batch(Arrays.copyOf(batch.columns(), width), batch.size());
        Batch listed =
            topNFilter == null
                ? rows
                : topNFilter.contenders(
                    rows,
                    rows.columns(),
                    batch.column(batch.columns().length - 1),
                    worker.scratch());
        if (listed == rows) {
          port.add(AggregationStep.ROWS, rows, worker);
        } else {
          if (listed.size() > 0) {
            port.add(AggregationStep.LISTED, listed, worker);
          }
          if (!aggregates.areAllLists()) {
            port.add(AggregationStep.TOTALS, rows, worker);
          }
        }
      }
      for (int index = 0, first = width; index < parts.size(); index++) {
        int members = distinctMembers.get(index).size();
        Vector[] columns = Arrays.copyOf(batch.columns(), keyCount + members);
        System.arraycopy(batch.columns(), first, columns, keyCount, members);
        first += members;
        parts.get(index).add(new Batch(columns, batch.size()), worker);
      }
      return true;
    };
  }
}
