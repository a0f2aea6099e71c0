package dev.quiver.exec.aggregate;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * COLLECT. It chooses the {@link Collector} that holds the groups, and the {@link
 * AggregationStrategy strategies} by which rows reach them.
 *
 * <p>For {@code COLLECT k = d.k AGGREGATE s = SUM(d.v), n = COUNT_DISTINCT(d.u)}, each batch
 * becomes the columns k, v and u. One strategy adds (k, v) to the groups at once. Another gathers
 * the distinct pairs (k, u), which the groups count when the input has ended.
 */
public final class AggregateOperator implements Operator {

  private final PhysicalPlan.Aggregate plan;
  private final AggregateCalls aggregates;
  private final Operator input;
  private final OperatorProfile profile;
  private final BatchLayout layout;

  /** Gives the keys, the arguments, the distinct arguments and each ranking's key and filter. */
  private final Projection projection;

  /** Within a subquery, the number of the outer row counts as the first key. */
  private final int keyCount;

  /** The columns that stand for each distinct argument. */
  private final List<List<Expression>> distinctMembers;

  private final int[] neededKeys;
  private final KeyInputPreAggregator.@Nullable Spec preAggregation;
  private final List<AggregateCall.Ranking> rankings = new ArrayList<>();

  public AggregateOperator(
      PhysicalPlan.Aggregate plan, Set<Variable> needed, OperatorCompiler compiler) {
    this.plan = plan;
    profile = compiler.profile();
    aggregates = new AggregateCalls(plan.calls());
    List<Assignment> keys = new ArrayList<>(plan.keys());
    Variable partition = compiler.partition(plan);
    if (partition != null) {
      keys.addFirst(new Assignment(partition, Expression.reference(partition)));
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
        aggregates.distinctArguments().stream()
            .map(value -> value.components().isEmpty() ? List.of(value) : value.components())
            .toList();
    distinctMembers.forEach(expressions::addAll);
    for (AggregateCall call :
        !plan.keys().isEmpty() && AggregateCalls.areRanked(plan.calls())
            ? plan.calls()
            : List.<AggregateCall>of()) {
      for (AggregateCall.Ranking ranking : call.rankings()) {
        rankings.add(ranking);
        expressions.addAll(
            Expression.map(
                List.of(ranking.key().value(), ranking.filter()),
                value -> value.substitute(Map.of(ranking.element(), call.argument()))));
      }
    }
    input = compiler.compile(plan.input(), Set.of(), expressions);
    projection = Projection.compileUnread(expressions, input.layout(), compiler);
    preAggregation =
        !compiler.query().allows(OptimizerRule.PRE_AGGREGATE_KEY_INPUTS)
            ? null
            : KeyInputPreAggregator.Spec.of(
                expressions.subList(0, keyCount), aggregates, input.layout(), compiler);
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
    Pipeline rows = input.open(scope);
    List<AggregationStrategy> strategies = strategies(rows.morselCount(), scope, memory);
    for (AggregationStrategy strategy : strategies) {
      rows = strategy.intercept(rows);
    }
    collector.drain(
        rows.then(
            (worker, next) ->
                batch -> next.accept(new Batch(projection.evaluate(batch, worker), batch.size()))),
        groups -> toAll(strategies.stream().map(strategy -> strategy.connect(groups)).toList()));
    for (AggregationStrategy strategy : strategies) {
      strategy.finish(
          scope.worker(),
          (step, held) ->
              collector.drain(
                  Pipeline.from(held, scope),
                  groups -> toAll(List.of((batch, worker) -> groups.add(step, batch, worker)))));
    }
    return Pipeline.from(collector.finish(), scope);
  }

  private List<AggregationStrategy> strategies(
      int morsels, ExecutionScope scope, MemoryBudget memory) {
    Supplier<MemoryReservation> room = () -> new MemoryReservation(memory, scope.query().memory());
    List<AggregationStrategy> chosen = new ArrayList<>();
    // A few rows are not worth grouping twice, and are then summed in their own order.
    if (morsels > 1 && preAggregation instanceof KeyInputPreAggregator.Spec spec) {
      chosen.add(
          new AggregationStrategy.PreAggregation(
              () -> new KeyInputPreAggregator(spec, room.get())));
    }
    int width = keyCount + aggregates.arguments().size();
    if (aggregates.needsRows()) {
      chosen.add(
          !rankings.isEmpty()
              ? new AggregationStrategy.TopNPerGroup(
                  width,
                  // A group must be there even if a filter drops all its rows.
                  !aggregates.areAllLists()
                      || rankings.stream()
                          .anyMatch(ranking -> !ranking.filter().equals(Expression.TRUE)),
                  () -> new GroupedTopNFilter(keyCount, rankings, room.get()))
              : new AggregationStrategy.EveryRow(width));
    }
    for (int index = 0, first = width; index < distinctMembers.size(); index++) {
      int members = distinctMembers.get(index).size();
      chosen.add(
          new AggregationStrategy.CountDistinct(
              index,
              keyCount,
              first,
              members,
              new DistinctValues(keyCount, members, morsels, scope, memory)));
      first += members;
    }
    return chosen;
  }

  private static OrderedConsumer toAll(List<BiConsumer<Batch, Worker>> consumers) {
    return (batch, worker) -> {
      for (BiConsumer<Batch, Worker> consumer : consumers) {
        consumer.accept(batch, worker);
      }
      return true;
    };
  }
}
