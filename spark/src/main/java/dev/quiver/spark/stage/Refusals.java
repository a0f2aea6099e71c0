package dev.quiver.spark.stage;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Finds what a plan has that cannot be distributed, before any of it runs. */
final class Refusals {
  private static final Set<String> DATABASE_FUNCTIONS =
      Set.of("DOCUMENT", "COLLECTIONS", "SCHEMA_GET", "PREGEL_RESULT");

  private static final Set<Class<?>> KNOWN_NODES =
      Set.of(
          PhysicalPlan.Unit.class,
          PhysicalPlan.Outer.class,
          PhysicalPlan.Scan.class,
          PhysicalPlan.Filter.class,
          PhysicalPlan.Compute.class,
          PhysicalPlan.Unnest.class,
          PhysicalPlan.Join.class,
          PhysicalPlan.Aggregate.class,
          PhysicalPlan.Distinct.class,
          PhysicalPlan.Sort.class,
          PhysicalPlan.Limit.class,
          PhysicalPlan.Window.class,
          PhysicalPlan.Apply.class,
          PhysicalPlan.Define.class,
          PhysicalPlan.Rebalance.class);

  private Refusals() {}

  static AqlException refuse(String clause, String reason) {
    return new AqlException(ErrorCode.NOT_IMPLEMENTED, clause + " cannot run on Spark: " + reason);
  }

  /** Whether the window only numbers the rows. */
  static boolean numbersRows(PhysicalPlan.Window window) {
    return window.range() == null
        && window.preceding().equals(Value.of("unbounded"))
        && Casts.toLong(window.following()) == 0
        && !(window.following() instanceof StringValue)
        && window.calls().size() == 1
        && window.calls().getFirst().function() == AggregateFunction.COUNT;
  }

  static AqlException unknown(PhysicalPlan node) {
    String clause =
        node instanceof PhysicalPlan.Search
            ? "SEARCH"
            : "The plan step " + node.getClass().getSimpleName();
    return refuse(clause, "it needs a stored database; use the embedded engine");
  }

  /** Checks for the nodes and functions that no task can run, wherever they stand. */
  static void checkKinds(PhysicalPlan plan) {
    String readOnly = "DataFrames cannot be changed; write the query's result instead";
    for (WritePlan write : Trees.find(plan, WritePlan.class)) {
      if (write instanceof WritePlan.Modify modify) {
        throw refuse(modify.kind().name(), readOnly);
      }
      if (write instanceof WritePlan.Upsert) {
        throw refuse("UPSERT", readOnly);
      }
    }
    for (PhysicalPlan node : Trees.find(plan, PhysicalPlan.class)) {
      if (node instanceof GraphPlan.Analyze) {
        throw refuse(
            "A whole-graph algorithm", "it would run on one executor; use the embedded engine");
      }
      if (!(node instanceof GraphPlan || KNOWN_NODES.contains(node.getClass()))) {
        throw unknown(node);
      }
    }
    for (Expression call : Trees.find(plan, Expression.class)) {
      String name = call.functionName();
      if (DATABASE_FUNCTIONS.contains(name)) {
        throw refuse(
            name + "()", "a task sees only its own partition; join with FOR and FILTER instead");
      }
      if (name.equals("COLLECTION_COUNT") && call.argument(0).value() == null) {
        throw refuse(name + "()", "the collection's name must be known when the query is planned");
      }
    }
  }

  /** Checks the nodes that work across partitions; those in a subquery's body run within one. */
  static void check(PhysicalPlan plan, boolean graphIsBroadcast) {
    plan.inputs().forEach(input -> check(input, graphIsBroadcast));
    switch (plan) {
      case PhysicalPlan.Window window
          when Subqueries.readsCollection(window) && !numbersRows(window) ->
          throw refuse("WINDOW", "its frames reach across partitions");
      case PhysicalPlan.Define define -> check(define.definition(), graphIsBroadcast);
      case PhysicalPlan.Apply apply -> checkBody(apply, graphIsBroadcast);

      case GraphPlan graph when !graphIsBroadcast -> checkHops(graph);
      default -> {}
    }
  }

  private static void checkBody(PhysicalPlan.Apply apply, boolean graphIsBroadcast) {
    if (StageCutter.standsAlone(apply)) {
      check(apply.body(), graphIsBroadcast);
      return;
    }
    Trees.visit(
        apply.body(),
        node -> {
          if (node instanceof PhysicalPlan plan && !Subqueries.isCorrelated(plan)) {
            check(plan, graphIsBroadcast);
            return false;
          }

          if (node instanceof GraphPlan graph && !graphIsBroadcast) {
            checkHops(graph);
            if (Traversals.hoistable(graph, apply) == null) {
              throw tooLarge(
                  "A traversal in a subquery that reads more of its rows than the outer row's"
                      + " start");
            }
          }
          return true;
        });
  }

  private static void checkHops(GraphPlan graph) {
    List<Traversal> own = new ArrayList<>();
    Trees.visit(
        graph,
        node -> node instanceof Traversal traversal ? !own.add(traversal) : node != graph.input());
    if (own.isEmpty()) {
      throw tooLarge("A path search");
    }
    TraversalOptions walk = own.getFirst().walk();
    if (walk.order() == TraversalOptions.Order.WEIGHTED) {
      throw tooLarge("A weighted traversal");
    }
    if (walk.maxDepth() > Hops.MOST_HOPS) {
      throw tooLarge("A traversal deeper than " + Hops.MOST_HOPS);
    }
  }

  private static AqlException tooLarge(String clause) {
    return refuse(
        clause,
        "it needs the whole graph in each executor, and this one is larger than "
            + Exchanges.BROADCAST_LIMIT);
  }
}
