package dev.quiver.spark.stage;

import static dev.quiver.functions.expression.Expression.call;
import static dev.quiver.spark.stage.Expressions.term;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One traversal of a graph that is too large to broadcast: a join, and so an exchange, for each
 * hop.
 */
final class Hops {
  /** Each hop makes stages of its own, so deeper traversals are refused. */
  static final int MOST_HOPS = 16;

  private final Exchanges exchanges;
  private final Ordering ordering;
  private final Joins joins;
  private final Traversal traversal;
  private final Graphs graphs;

  /** Made once for all hops, so that an edge has the same number in each. */
  private Exchanges.@Nullable Held allSteps;

  private Exchanges.@Nullable Held allVertices;

  /** The variables of the path so far; the start has no edge. */
  private final List<Variable> ids = new ArrayList<>();

  private final List<Variable> vertices = new ArrayList<>();
  private final List<Variable> edges = new ArrayList<>();
  private final List<Variable> edgeNumbers = new ArrayList<>();

  /** For global uniqueness, each depth's rows of start and end, and of the path's order. */
  private final List<Stage> visits = new ArrayList<>();

  Hops(Exchanges exchanges, Ordering ordering, Joins joins, Traversal traversal, Graphs graphs) {
    this.exchanges = exchanges;
    this.ordering = ordering;
    this.joins = joins;
    this.traversal = traversal;
    this.graphs = graphs;
  }

  /** A row for each path, with the outputs. */
  Stage traverse(Stage input, Set<Variable> needed) {
    boolean breadthFirst = traversal.walk().order() == TraversalOptions.Order.BFS;
    boolean ordered = traversal.ordered() && (input.ordered() || input.isSingle() || breadthFirst);
    Variable place = ordered || traversal.walk().isGlobal() ? exchanges.variable("place") : null;
    Variable path = exchanges.variable("path");
    Stage starts = place == null ? input : ordering.number(input, place);
    List<Variable> columns = new ArrayList<>(starts.variables());
    Stage paths = start(starts);
    List<Stage> depths = new ArrayList<>();
    for (int depth = 0; depth <= traversal.walk().maxDepth(); depth++) {
      paths =
          depth == 0
              ? paths
              : step(
                  traversal.prune() == null
                      ? paths
                      : paths.filter(call(ScalarOperator.NOT, onPath(traversal.prune()))));
      for (StepCondition condition : traversal.conditions()) {
        if ((condition.depth() == depth || condition.depth() == Traversal.EVERY_DEPTH)
            && (depth > 0 || !condition.onEdge())) {
          paths = paths.filter(onPath(condition.condition()));
        }
      }
      if (place != null && traversal.walk().isGlobal()) {
        paths = firstVisits(paths, place);
      }
      if (depth >= traversal.walk().minDepth()) {
        // These rows are both given and extended, and are computed once for the two.
        paths =
            depth < traversal.walk().maxDepth()
                ? exchanges.receive(exchanges.hold(paths).sent())
                : paths;
        depths.add(
            finish(paths, columns, ordered ? new Assignment(path, pathOrder(breadthFirst)) : null));
      }
    }
    Stage all =
        depths.isEmpty()
            ? finish(paths.filter(Expression.NULL), columns, new Assignment(path, Expression.NULL))
            : exchanges.union(depths);
    return place == null || !ordered ? all : ordering.restore(all, List.of(place, path), needed);
  }

  /** Keeps the paths that are the first from their start to reach their end, breadth first. */
  private Stage firstVisits(Stage candidates, Variable place) {
    Stage paths = exchanges.receive(exchanges.hold(candidates).sent());
    Variable end = exchanges.variable("end");
    Variable order = exchanges.variable("order");
    Variable first = exchanges.variable("first");
    Expression reached = Expressions.array(term(place), term(ids.getLast()));
    visits.add(
        paths
            .compute(List.of(new Assignment(end, reached), new Assignment(order, pathOrder(true))))
            .retain(Set.of(end, order)));
    if (visits.size() == 1) {
      return paths;
    }
    Stage all = exchanges.union(visits.reversed());
    Stage firsts =
        DistributedAggregation.distribute(
            all,
            new PhysicalPlan.Aggregate(
                all.plan(),
                List.of(new Assignment(end, term(end))),
                List.of(new AggregateCall(first, AggregateFunction.MIN, term(order))),
                false),
            exchanges);
    return joins.join(
        PhysicalPlan.JoinKind.SEMI,
        paths,
        Expressions.array(reached, pathOrder(true)),
        exchanges.hold(firsts),
        Expressions.array(term(end), term(first)));
  }

  /** The id that a start names, as a document or by itself. */
  static Expression idOf(Expression start) {
    return Expression.conditional(call("IS_OBJECT", start), start.attribute("_id"), start);
  }

  private Stage start(Stage input) {
    Variable given = exchanges.variable("start");
    ids.add(exchanges.variable("id"));
    Expression id = idOf(term(given));
    Stage starts =
        input
            .compute(
                List.of(
                    new Assignment(given, traversal.start()), new Assignment(ids.getLast(), id)))
            .filter(call("IS_STRING", term(ids.getLast())))
            .filter(call("CONTAINS", term(ids.getLast()), Expression.literal(Value.of("/"))));
    return withVertex(starts.retain(Liveness.union(input.variables(), ids)));
  }

  private Stage step(Stage paths) {
    Variable from = exchanges.variable("from");
    Variable id = exchanges.variable("id");
    Variable edge = exchanges.variable("edge");
    Variable number = exchanges.variable("edge number");
    List<Variable> columns =
        reads(PathPart.Kind.EDGE, PathPart.Kind.EDGES)
            ? List.of(edge, number, from, id)
            : List.of(number, from, id);
    allSteps =
        allSteps == null
            ? exchanges.hold(steps(from, id, edge, number).retain(Set.copyOf(columns)))
            : allSteps;
    Stage longer =
        joins.join(
            PhysicalPlan.JoinKind.INNER,
            paths,
            term(ids.getLast()),
            exchanges.rename(allSteps, columns),
            term(from));
    for (Variable earlier : traversal.walk().uniqueEdges() ? edgeNumbers : List.<Variable>of()) {
      longer = longer.filter(call(ScalarOperator.NOT_EQUAL, term(number), term(earlier)));
    }
    for (Variable earlier :
        traversal.walk().uniqueVertices() == TraversalOptions.Uniqueness.PATH
            ? ids
            : List.<Variable>of()) {
      longer = longer.filter(call(ScalarOperator.NOT_EQUAL, term(id), term(earlier)));
    }
    if (!traversal.vertexCollections().isEmpty()) {
      longer =
          longer.filter(
              call(
                  ScalarOperator.IN,
                  call("PARSE_COLLECTION", term(id)),
                  Expression.literal(
                      new ArrayValue(
                          traversal.vertexCollections().stream().<Value>map(Value::of).toList()))));
    }
    ids.add(id);
    edges.add(edge);
    edgeNumbers.add(number);
    longer =
        longer.retain(
            Liveness.union(
                paths.variables(),
                reads(PathPart.Kind.EDGE, PathPart.Kind.EDGES)
                    ? List.of(id, number, edge)
                    : List.of(id, number)));
    return withVertex(longer);
  }

  /** A row for each way in which an edge can be followed. */
  private Stage steps(Variable from, Variable to, Variable edge, Variable number) {
    Variable forward = exchanges.variable("forward");
    Variable ways = exchanges.variable("ways");
    List<Stage> parts = new ArrayList<>();
    traversal
        .edges()
        .directions()
        .forEach(
            (collection, direction) -> {
              Value directions =
                  direction == Direction.ANY
                      ? ArrayValue.of(Value.of(true), Value.of(false))
                      : ArrayValue.of(Value.of(direction == Direction.OUTBOUND));
              parts.add(
                  graphs
                      .edges(collection, edge)
                      .compute(List.of(new Assignment(ways, Expression.literal(directions)))));
            });
    return ordering
        .number(exchanges.union(parts), number)
        .then(plan -> new PhysicalPlan.Unnest(plan, term(ways), forward))
        .compute(
            List.of(
                new Assignment(
                    from,
                    Expression.conditional(term(forward), term(edge, "_from"), term(edge, "_to"))),
                new Assignment(
                    to,
                    Expression.conditional(
                        term(forward), term(edge, "_to"), term(edge, "_from")))));
  }

  private Stage withVertex(Stage paths) {
    if (!reads(PathPart.Kind.VERTEX, PathPart.Kind.VERTICES)) {
      return paths;
    }
    Variable vertex = exchanges.variable("vertex");
    vertices.add(vertex);
    allVertices = allVertices == null ? exchanges.hold(graphs.vertices(vertex)) : allVertices;
    return joins.join(
        PhysicalPlan.JoinKind.LEFT,
        paths,
        term(ids.getLast()),
        exchanges.rename(allVertices, List.of(vertex)),
        term(vertex, "_id"));
  }

  private Stage finish(Stage paths, List<Variable> columns, @Nullable Assignment order) {
    Traversal.Target target = traversal.target();
    Stage ended =
        target == null || target.beyond() != null
            ? paths
            : paths.filter(call(ScalarOperator.EQUAL, term(ids.getLast()), target.id()));
    List<Assignment> outputs = new ArrayList<>();
    traversal
        .outputs()
        .forEach((variable, part) -> outputs.add(new Assignment(variable, part(part))));
    if (order != null) {
      outputs.add(order);
    }
    return ended
        .compute(outputs)
        .retain(Liveness.union(Set.copyOf(columns), Expressions.variables(outputs)));
  }

  /** Sorts a path after its own beginnings, and for breadth-first order after all shorter ones. */
  private Expression pathOrder(boolean breadthFirst) {
    List<Expression> parts = new ArrayList<>(List.of(term(breadthFirst ? edges.size() : 0)));
    edgeNumbers.forEach(number -> parts.add(term(number)));
    return Expression.array(parts);
  }

  private boolean reads(PathPart.Kind one, PathPart.Kind all) {
    return traversal.outputs().values().stream()
        .anyMatch(part -> part.kind() == one || part.kind() == all);
  }

  private Expression onPath(Expression expression) {
    return Expressions.substitute(
        expression,
        variable -> traversal.outputs().get(variable) instanceof PathPart part ? part(part) : null);
  }

  private Expression part(PathPart part) {
    List<Expression> members =
        (part.kind() == PathPart.Kind.VERTEX || part.kind() == PathPart.Kind.VERTICES
                ? vertices
                : edges)
            .stream().map(Expressions::term).toList();
    int index = part.position() < 0 ? members.size() + part.position() : part.position();
    return switch (part.kind()) {
      case VERTEX, EDGE ->
          index >= 0 && index < members.size() ? members.get(index) : Expression.NULL;
      case VERTICES, EDGES -> Expression.array(members);
      case NAME -> throw new IllegalStateException("only plans for adjacency lists read names");
      case LENGTH, WEIGHT -> term(edges.size());
      case WEIGHTS -> call(ScalarOperator.RANGE, term(0), term(edges.size()));
    };
  }
}
