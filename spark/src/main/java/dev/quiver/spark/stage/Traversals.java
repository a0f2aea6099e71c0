package dev.quiver.spark.stage;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Graph nodes across partitions: within each task if the graph is broadcast, else hop by hop. */
final class Traversals {
  private final Exchanges exchanges;
  private final Ordering ordering;
  private final Joins joins;
  private final Graphs graphs;

  Traversals(Exchanges exchanges, Ordering ordering, Joins joins, Graphs graphs) {
    this.exchanges = exchanges;
    this.ordering = ordering;
    this.joins = joins;
    this.graphs = graphs;
  }

  /** Adds the graph node, which {@code node} puts over another input. */
  Stage extend(
      Stage input, GraphPlan graph, UnaryOperator<PhysicalPlan> node, Set<Variable> needed) {
    return graphs.isBroadcast() ? local(input, graph, node) : hops(input, graph, needed);
  }

  /**
   * The plan, with each test of a fixed depth's last step that also reads the row made a filter
   * above its traversal, whose paths then follow from the start alone.
   */
  static PhysicalPlan liftRowTests(PhysicalPlan plan) {
    PhysicalPlan below =
        Trees.replace(
            plan,
            PhysicalPlan.class,
            part ->
                part != plan && part instanceof PhysicalPlan child ? liftRowTests(child) : part);
    if (!(below instanceof GraphPlan.Traverse traverse)) {
      return below;
    }
    Traversal traversal = traverse.traversal();
    int depth = traversal.walk().minDepth();
    if (depth == 0 || depth != traversal.walk().maxDepth() || traversal.walk().isGlobal()) {
      return below;
    }
    List<StepCondition> staying = new ArrayList<>();
    List<Expression> lifted = new ArrayList<>();
    for (StepCondition step : traversal.conditions()) {
      Set<Variable> read = step.condition().variables();
      if (step.depth() == depth && !traversal.outputs().keySet().containsAll(read)) {
        lifted.add(step.condition());
      } else {
        staying.add(step);
      }
    }
    return lifted.isEmpty()
        ? below
        : new PhysicalPlan.Filter(
            Trees.replace(
                below, PhysicalPlan.class, part -> part == traversal.conditions() ? staying : part),
            Expression.and(lifted));
  }

  boolean hopsWithin(PhysicalPlan.Apply apply) {
    return !graphs.isBroadcast() && !Trees.find(apply.body(), GraphPlan.class).isEmpty();
  }

  /**
   * The node's traversal, if it reads nothing of a subquery's rows but a start that the outer row
   * gives.
   */
  static @Nullable Traversal hoistable(Object node, PhysicalPlan.Apply apply) {
    Traversal traversal =
        switch (node) {
          case GraphPlan.Traverse traverse -> traverse.traversal();
          case GraphPlan.CountPaths paths -> paths.traversal();
          default -> null;
        };
    if (traversal == null || !traversal.start().isQuiet()) {
      return null;
    }
    Set<Variable> start = traversal.start().variables();
    Set<Variable> others = new HashSet<>();
    Trees.visit(
        Arrays.asList(traversal.prune(), traversal.conditions(), traversal.target()),
        part -> {
          if (part instanceof Expression expression) {
            others.addAll(expression.variables());
          }
          return !(part instanceof Expression);
        });
    return Expressions.variables(apply.arguments()).containsAll(start)
            && traversal.outputs().keySet().containsAll(others)
        ? traversal
        : null;
  }

  /**
   * The subquery, with each traversal made a join with the paths from all the outer rows' distinct
   * starts, which can be found hop by hop.
   */
  PhysicalPlan.Apply hoist(Stage outer, PhysicalPlan.Apply apply) {
    return new PhysicalPlan.Apply(
        apply.input(),
        apply.guard(),
        apply.arguments(),
        hoist(outer, apply, apply.body()),
        apply.results(),
        apply.mode());
  }

  private PhysicalPlan hoist(Stage outer, PhysicalPlan.Apply apply, PhysicalPlan plan) {
    return Trees.replace(
        plan,
        PhysicalPlan.class,
        node -> {
          if (!(node instanceof GraphPlan graph
              && Subqueries.isCorrelated(graph)
              && hoistable(graph, apply) instanceof Traversal traversal)) {
            return node;
          }
          Map<Variable, Expression> arguments = new HashMap<>();
          apply
              .arguments()
              .forEach(argument -> arguments.put(argument.variable(), argument.value()));
          Expression id = Hops.idOf(traversal.start());
          Variable start = exchanges.variable("start");
          Stage starts =
              DistributedAggregation.distribute(
                  outer,
                  new PhysicalPlan.Aggregate(
                      outer.plan(),
                      List.of(new Assignment(start, Expressions.substitute(id, arguments::get))),
                      List.of(),
                      false),
                  exchanges);
          PhysicalPlan leaf = exchanges.defer(starts.withOrder(traversal.ordered()));
          PhysicalPlan paths =
              Trees.replace(
                  graph,
                  PhysicalPlan.class,
                  part ->
                      part == graph.input()
                          ? leaf
                          : part == traversal.start() ? Expressions.term(start) : part);
          return new PhysicalPlan.Join(
              PhysicalPlan.JoinKind.INNER,
              hoist(outer, apply, graph.input()),
              paths,
              List.of(id),
              List.of(Expressions.term(start)),
              null,
              true);
        });
  }

  private static Stage local(Stage input, GraphPlan graph, UnaryOperator<PhysicalPlan> node) {
    return switch (graph) {
      case GraphPlan.Traverse traverse ->
          input
              .then(node, List.copyOf(traverse.traversal().outputs().keySet()))
              .withOrder(input.ordered() || traverse.traversal().ordered());
      case GraphPlan.FindPaths paths ->
          input.then(node, List.copyOf(paths.outputs().keySet())).withOrder(true);
      case GraphPlan.CountPaths paths -> input.then(node, List.of(paths.count()));
      case GraphPlan.CountEnds ends ->
          input.retain(Set.of()).then(node, List.of(ends.vertex(), ends.count())).withOrder(false);
      default -> throw Refusals.unknown(graph);
    };
  }

  private Stage hops(Stage input, GraphPlan graph, Set<Variable> needed) {
    return switch (graph) {
      case GraphPlan.Traverse traverse -> traverse(input, traverse.traversal(), needed);
      case GraphPlan.CountEnds ends -> {
        Traversal traversal =
            Trees.replace(
                ends.traversal(),
                Traversal.class,
                part -> part == ends.traversal().outputs() ? withEnd(ends) : part);
        yield traverse(input, traversal, needed)
            .compute(List.of(new Assignment(ends.count(), Expressions.term(1))));
      }
      case GraphPlan.CountPaths paths -> countPaths(input, paths, needed);
      default -> throw Refusals.unknown(graph);
    };
  }

  private static Map<Variable, PathPart> withEnd(GraphPlan.CountEnds ends) {
    Map<Variable, PathPart> outputs = new LinkedHashMap<>(ends.traversal().outputs());
    outputs.put(ends.vertex(), PathPart.LAST_VERTEX);
    return outputs;
  }

  /** Counts the paths of each numbered row, and joins the counts back. */
  private Stage countPaths(Stage input, GraphPlan.CountPaths paths, Set<Variable> needed) {
    Variable place = exchanges.variable("place");
    Variable owner = exchanges.variable("owner");
    Variable found = exchanges.variable("paths");
    Stage rows = ordering.number(input, place);
    Stage ends = traverse(rows.withOrder(false), paths.traversal(), Set.of(place));
    Stage counts =
        DistributedAggregation.distribute(
            ends,
            new PhysicalPlan.Aggregate(
                ends.plan(),
                List.of(new Assignment(owner, Expressions.term(place))),
                List.of(new AggregateCall(found, AggregateFunction.COUNT, Expression.NULL)),
                false),
            exchanges);
    Stage counted =
        joins
            .join(
                PhysicalPlan.JoinKind.LEFT,
                rows,
                Expressions.term(place),
                exchanges.hold(counts.retain(Set.of(owner, found))),
                Expressions.term(owner))
            .compute(
                List.of(
                    new Assignment(
                        paths.count(),
                        Expression.call(ScalarOperator.PLUS, Expressions.term(found)))));
    return input.ordered() ? ordering.restore(counted, List.of(place), needed) : counted;
  }

  private Stage traverse(Stage input, Traversal traversal, Set<Variable> needed) {
    return new Hops(exchanges, ordering, joins, traversal, graphs).traverse(input, needed);
  }
}
