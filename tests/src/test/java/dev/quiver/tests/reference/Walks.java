package dev.quiver.tests.reference;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.EdgeSource;
import dev.quiver.frontend.syntax.EdgeSource.Direction;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.tests.harness.Fields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Traversals and path searches for one row. Each step reads every edge; each search lists every
 * path.
 */
final class Walks {
  /** A path, with the identifiers of its vertices and the weight up to each. */
  private record Walk(List<String> ids, List<Value> edges, List<Value> weights) {
    static Walk at(String id) {
      return new Walk(List.of(id), List.of(), List.of(Value.of(0)));
    }

    Walk then(Value edge, String id, double weight) {
      return new Walk(plus(ids, id), plus(edges, edge), plus(weights, Value.of(weight() + weight)));
    }

    double weight() {
      return Casts.toDouble(weights.getLast());
    }

    Value edgeInto(int vertex) {
      return vertex == 0 ? Value.NULL : edges.get(vertex - 1);
    }

    private static <T> List<T> plus(List<T> list, T last) {
      return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
  }

  /** How to go on from a walk. */
  private record Way(EdgeSource edges, Direction direction, Value options, boolean weighted) {}

  private final World world;
  private final Evaluator evaluator;
  private final Row row;

  Walks(World world, Evaluator evaluator, Row row) {
    this.world = world;
    this.evaluator = evaluator;
    this.row = row;
  }

  List<Row> traverse(Clause.Traversal traversal) {
    Value options = options(traversal.options());
    String order =
        Casts.toBoolean(options.attribute("bfs")) ? "bfs" : Fields.text(options, "order");
    String uniqueVertices = Fields.text(options, "uniqueVertices");
    boolean uniqueEdges = !Fields.text(options, "uniqueEdges").equals("none");
    Way way = new Way(traversal.edges(), traversal.direction(), options, order.equals("weighted"));
    List<Walk> pending =
        new ArrayList<>(identifier(traversal.start()).map(Walk::at).stream().toList());
    Set<String> visited = new HashSet<>();
    List<Row> result = new ArrayList<>();
    while (!pending.isEmpty()) {
      if (way.weighted()) {
        pending.sort(
            Comparator.comparingDouble(Walk::weight).thenComparingInt(walk -> walk.edges().size()));
      }
      Walk walk = pending.removeFirst();
      if (!visited.add(walk.ids().getLast()) && uniqueVertices.equals("global")) {
        continue;
      }
      Row next =
          assigned(
              traversal.variables(),
              world.document(walk.ids().getLast()),
              walk.edgeInto(walk.edges().size()),
              path(walk, "weights", new ArrayValue(walk.weights())));
      Clause.Prune prune = traversal.prune();
      Value pruned = prune == null ? Value.of(false) : evaluator.value(prune.condition(), next);
      if (walk.edges().size() >= depth(traversal.depth(), true)) {
        result.add(
            prune == null || prune.variable() == null
                ? next
                : next.with(prune.variable().name(), pruned));
      }
      if (!Casts.toBoolean(pruned) && walk.edges().size() < depth(traversal.depth(), false)) {
        List<Walk> longer =
            steps(walk, way).stream()
                .filter(step -> !(uniqueEdges && walk.edges().contains(step.edges().getLast())))
                .filter(
                    step ->
                        !(uniqueVertices.equals("path")
                            && walk.ids().contains(step.ids().getLast())))
                .toList();
        pending.addAll(order.equals("bfs") ? pending.size() : 0, longer);
      }
    }
    return result;
  }

  List<Row> search(Clause.PathSearch search) {
    Value options = options(search.options());
    boolean byWeight =
        search.kind() == Clause.PathKind.SHORTEST_PATH
            || search.kind() == Clause.PathKind.K_SHORTEST_PATHS;
    Way way =
        new Way(
            search.edges(),
            search.direction(),
            options,
            byWeight && !options.attribute("weightAttribute").isNull());
    long longest =
        search.kind() == Clause.PathKind.K_PATHS ? depth(search.depth(), false) : Long.MAX_VALUE;
    Optional<String> start = identifier(search.start()).filter(id -> isKnown(id, way, true));
    Optional<String> target = identifier(search.target()).filter(id -> isKnown(id, way, false));
    List<Walk> found = new ArrayList<>();
    if (start.isPresent() && target.isPresent()) {
      listPaths(Walk.at(start.get()), target.get(), longest, way, found);
    }
    List<Walk> paths =
        world.inAnyOrder(found).stream().sorted(Comparator.comparingDouble(Walk::weight)).toList();
    if (paths.isEmpty()) {
      return List.of();
    }
    Walk best = paths.getFirst();
    Stream<Row> rows =
        switch (search.kind()) {
          case SHORTEST_PATH ->
              IntStream.range(0, best.ids().size())
                  .mapToObj(
                      index ->
                          assigned(
                              search.variables(),
                              world.document(best.ids().get(index)),
                              best.edgeInto(index)));
          case K_SHORTEST_PATHS ->
              paths.stream()
                  .map(
                      walk ->
                          assigned(
                              search.variables(), path(walk, "weight", walk.weights().getLast())));
          case ALL_SHORTEST_PATHS ->
              paths.stream()
                  .filter(walk -> walk.weight() == best.weight())
                  .map(walk -> assigned(search.variables(), ObjectValue.of(path(walk))));
          case K_PATHS ->
              paths.stream()
                  .filter(walk -> walk.edges().size() >= depth(search.depth(), true))
                  .map(walk -> assigned(search.variables(), ObjectValue.of(path(walk))));
        };
    return rows.toList();
  }

  private void listPaths(Walk walk, String target, long longest, Way way, List<Walk> found) {
    if (walk.ids().getLast().equals(target)) {
      found.add(walk);
    } else if (walk.edges().size() < longest) {
      steps(walk, way).stream()
          .filter(step -> !walk.ids().contains(step.ids().getLast()))
          .forEach(step -> listPaths(step, target, longest, way, found));
    }
  }

  /** Under ANY an edge from a vertex to itself is a step in each direction. */
  private List<Walk> steps(Walk walk, Way way) {
    List<Walk> steps = new ArrayList<>();
    directions(way)
        .forEach(
            (collection, direction) -> {
              for (Value edge : world.documents(collection)) {
                world.checkCancelled();
                String from = Fields.text(edge, "_from");
                String to = Fields.text(edge, "_to");
                if (direction != Direction.INBOUND && from.equals(walk.ids().getLast())) {
                  steps.add(walk.then(edge, to, weight(edge, way)));
                }
                if (direction != Direction.OUTBOUND && to.equals(walk.ids().getLast())) {
                  steps.add(walk.then(edge, from, weight(edge, way)));
                }
              }
            });
    steps.removeIf(
        step -> !allows(way, "vertexCollections", step.ids().getLast().split("/", 2)[0]));
    return world.inAnyOrder(steps);
  }

  private Map<String, Direction> directions(Way way) {
    Map<String, Direction> directions = new LinkedHashMap<>();
    switch (way.edges()) {
      case EdgeSource.NamedGraph graph ->
          world
              .edgeCollections(world.nameOf(graph.name()))
              .forEach(name -> directions.put(name, way.direction()));
      case EdgeSource.EdgeCollections list ->
          list.collections()
              .forEach(
                  edges ->
                      directions.put(
                          world.nameOf(edges.name()),
                          edges.direction() == null ? way.direction() : edges.direction()));
    }
    directions.keySet().removeIf(name -> !allows(way, "edgeCollections", name));
    return directions;
  }

  private static boolean allows(Way way, String option, String collection) {
    List<String> allowed =
        way.options().attribute(option) instanceof StringValue(String only)
            ? List.of(only)
            : Fields.texts(way.options(), option);
    return allowed.isEmpty() || allowed.contains(collection);
  }

  private static double weight(Value edge, Way way) {
    if (!way.weighted()) {
      return 1;
    }
    double weight =
        Stream.of(
                edge.attribute(Fields.text(way.options(), "weightAttribute")),
                way.options().attribute("defaultWeight"))
            .filter(NumberValue.class::isInstance)
            .mapToDouble(Casts::toDouble)
            .findFirst()
            .orElse(1);
    if (weight < 0) {
      throw new AqlException(ErrorCode.GRAPH_NEGATIVE_EDGE_WEIGHT, "negative weight");
    }
    return weight;
  }

  /**
   * The identifier of the vertex that a term names, if it has a document or edges to leave or
   * arrive by.
   */
  private Optional<String> identifier(AstExpression term) {
    Value value = evaluator.value(term, row);
    if (!((value instanceof ObjectValue ? value.attribute("_id") : value)
            instanceof StringValue(String id))
        || !id.contains("/")) {
      world.warn(ErrorCode.BAD_PARAMETER, "not a vertex");
      return Optional.empty();
    }
    return Optional.of(id);
  }

  /** Whether a path search knows the vertex, by its document or by its edges. */
  private boolean isKnown(String id, Way way, boolean leaving) {
    boolean hasEdges =
        directions(way).entrySet().stream()
            .anyMatch(
                entry ->
                    world.documents(entry.getKey()).stream()
                        .anyMatch(
                            edge ->
                                (entry.getValue() != Direction.INBOUND
                                        && Fields.text(edge, leaving ? "_from" : "_to").equals(id))
                                    || (entry.getValue() != Direction.OUTBOUND
                                        && Fields.text(edge, leaving ? "_to" : "_from")
                                            .equals(id))));
    return hasEdges || !world.document(id).isNull();
  }

  private long depth(@Nullable AstExpression depth, boolean minimum) {
    if (depth instanceof AstExpression.Binary range && range.operator() == BinaryOperator.RANGE) {
      return evaluator.integer(minimum ? range.left() : range.right(), row);
    }
    return depth == null ? 1 : evaluator.integer(depth, row);
  }

  private Value options(@Nullable AstExpression options) {
    return options == null ? ObjectValue.EMPTY : evaluator.value(options, row);
  }

  private Map<String, Value> path(Walk walk) {
    Map<String, Value> path = new LinkedHashMap<>();
    path.put("vertices", new ArrayValue(walk.ids().stream().map(world::document).toList()));
    path.put("edges", new ArrayValue(walk.edges()));
    return path;
  }

  private Value path(Walk walk, String name, Value extra) {
    Map<String, Value> path = path(walk);
    path.put(name, extra);
    return ObjectValue.of(path);
  }

  private Row assigned(List<Target.Declaration> variables, Value... values) {
    Row result = row;
    for (int index = 0; index < variables.size(); index++) {
      result = result.with(variables.get(index).name(), values[index]);
    }
    return result;
  }
}
