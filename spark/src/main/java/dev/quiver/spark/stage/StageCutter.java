package dev.quiver.spark.stage;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.table.DataFrameCollection;
import dev.quiver.spark.task.StageTask;
import dev.quiver.spark.task.Trees;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Turns each node of a plan into more of the stage below it, or into an exchange and a new stage.
 */
final class StageCutter {
  private final Exchanges exchanges;
  private final Map<String, DataFrameCollection> tables;
  private final Function<Variable, Predicate<String>> attributes;
  private final Traversals traversals;
  private final Ordering ordering;
  private final Joins joins;
  private final Subqueries subqueries;

  StageCutter(
      Exchanges exchanges,
      Map<String, DataFrameCollection> tables,
      Function<Variable, Predicate<String>> attributes,
      Graphs graphs) {
    this.exchanges = exchanges;
    this.tables = tables;
    this.attributes = attributes;

    ordering = new Ordering(exchanges);
    joins = new Joins(exchanges, ordering);
    traversals = new Traversals(exchanges, ordering, joins, graphs);
    subqueries = new Subqueries(exchanges, ordering, this::cut);
  }

  /** Whether a subquery is a query of its own, whose one row every outer row gets. */
  static boolean standsAlone(PhysicalPlan.Apply apply) {
    return apply.arguments().isEmpty()
        && apply.guard() == null
        && Subqueries.readsCollection(apply.body())
        && apply.mode() == PhysicalPlan.ApplyMode.ONCE;
  }

  static Stage scan(DataFrameCollection table, Variable document, Predicate<String> attributes) {
    DataFrameCollection.Scan scan = table.scan(attributes);
    return new Stage(
        new PhysicalPlan.Feed(StageTask.COLLECTION_FEED, List.of(document)),
        Set.of(document),
        scan.rows(),
        scan.format(),
        false);
  }

  /** The last stage of the plan, with those of the needed variables that it has. */
  Stage cut(PhysicalPlan plan, Set<Variable> needed) {
    Set<Variable> below = Liveness.below(plan, needed);
    Stage stage =
        switch (plan) {
          case PhysicalPlan.Unit _, PhysicalPlan.Outer _ -> exchanges.unit();
          case PhysicalPlan.Feed leaf -> exchanges.deferred(leaf);
          case PhysicalPlan.Scan scan -> {
            Stage documents =
                scan(
                    requireNonNull(tables.get(scan.collection())),
                    scan.document(),
                    attributes.apply(scan.document()));
            yield scan.conditions().isEmpty()
                ? documents
                : documents.filter(Expression.and(scan.conditions()));
          }
          case PhysicalPlan.Join join -> join(join, below, needed);
          case PhysicalPlan.Define define -> {
            define(define);
            yield cut(define.input(), needed);
          }
          case PhysicalPlan.Unary unary -> extend(cut(unary.input(), below), unary, needed);
          default -> throw Refusals.unknown(plan);
        };
    return stage.retain(needed);
  }

  private Stage extend(Stage input, PhysicalPlan.Unary node, Set<Variable> needed) {
    UnaryOperator<PhysicalPlan> local =
        plan -> Trees.replace(node, PhysicalPlan.class, part -> part == node.input() ? plan : part);
    return switch (node) {
      case PhysicalPlan.Rebalance _ -> input;
      case PhysicalPlan.Filter _ -> input.then(local);
      case PhysicalPlan.Compute compute -> input.compute(compute.assignments());
      case PhysicalPlan.Unnest unnest ->
          input.then(local, List.of(unnest.element())).withOrder(true);
      case PhysicalPlan.Aggregate aggregate ->
          DistributedAggregation.distribute(input, aggregate, exchanges);
      case PhysicalPlan.Distinct distinct ->
          distinct(input.then(local).retain(Set.of(distinct.key())), distinct.key());
      case PhysicalPlan.Sort sort -> ordering.sort(input, sort.keys(), sort.limit(), needed);
      case PhysicalPlan.Limit limit -> ordering.limit(input, limit.offset(), limit.count());
      case PhysicalPlan.Window window when input.isSingle() ->
          input.then(local, window.calls().stream().map(AggregateCall::variable).toList());
      case PhysicalPlan.Window window when Refusals.numbersRows(window) ->
          ordering.number(input, window.calls().getFirst().variable());
      case PhysicalPlan.Apply apply when standsAlone(apply) -> {
        PhysicalPlan.Feed row =
            exchanges.broadcast(
                exchanges.hold(cut(apply.body(), Set.copyOf(apply.results()))),
                "the result of a subquery");
        yield input.then(
            plan ->
                new PhysicalPlan.Join(
                    PhysicalPlan.JoinKind.INNER, plan, row, List.of(), List.of(), null, true),
            apply.results());
      }
      case PhysicalPlan.Apply apply when traversals.hopsWithin(apply) -> {
        Stage rows = exchanges.receive(exchanges.hold(input).sent());
        yield subqueries.apply(rows, traversals.hoist(rows, apply), needed);
      }
      case PhysicalPlan.Apply apply -> subqueries.apply(input, apply, needed);
      case GraphPlan graph -> traversals.extend(input, graph, local, needed);
      default -> throw Refusals.unknown(node);
    };
  }

  private Stage join(PhysicalPlan.Join join, Set<Variable> below, Set<Variable> needed) {
    if ((join.probe() instanceof PhysicalPlan.Unit || join.probe() instanceof PhysicalPlan.Outer)
        && join.kind() == PhysicalPlan.JoinKind.INNER
        && join.probeKeys().isEmpty()) {
      Stage only = cut(join.build(), below);
      return join.residual() == null ? only : only.filter(join.residual());
    }
    return joins.join(
        cut(join.probe(), below), exchanges.hold(cut(join.build(), below)), join, needed);
  }

  private void define(PhysicalPlan.Define define) {
    Stage row = cut(define.definition(), Set.copyOf(define.variables()));
    Batch values =
        exchanges
            .collect(
                exchanges.hold(row), "the value of LET " + define.variables().getFirst().name())
            .getFirst()
            .batch();
    int column = 0;
    for (Variable variable : row.variables()) {
      exchanges.define(PhysicalPlan.Define.parameterName(variable), values.column(column++));
    }
  }

  /** Takes each partition's distinct values; where order counts, a value's first place decides. */
  private Stage distinct(Stage values, Variable key) {
    if (values.isSingle()) {
      return values;
    }
    if (!values.ordered()) {
      return exchanges
          .byHash(values, List.of(Expressions.term(key)))
          .then(plan -> new PhysicalPlan.Distinct(plan, key));
    }
    Variable place = exchanges.variable("place");
    Variable first = exchanges.variable("first place");
    Stage grouped =
        exchanges
            .byHash(ordering.number(values, place), List.of(Expressions.term(key)))
            .aggregate(
                List.of(new Assignment(key, Expressions.term(key))),
                List.of(new AggregateCall(first, AggregateFunction.MIN, Expressions.term(place))),
                true);
    return ordering.restore(grouped, List.of(first), Set.of(key));
  }
}
