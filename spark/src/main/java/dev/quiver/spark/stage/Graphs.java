package dev.quiver.spark.stage;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.table.DataFrameCollection;
import dev.quiver.spark.task.Replica;
import dev.quiver.spark.task.ShuffleBlock;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The collections that a query's traversals reach, and their copy in each executor if they fit. */
final class Graphs {
  /** No document takes less, so counts can rule out a broadcast before anything is copied. */
  private static final int LEAST_DOCUMENT_BYTES = 16;

  private final Exchanges exchanges;
  private final Map<String, DataFrameCollection> tables;
  private final Set<String> edgeCollections;
  private final List<DataFrameCollection> vertexTables;
  private final boolean broadcast;

  Graphs(PhysicalPlan plan, Map<String, DataFrameCollection> tables, Exchanges exchanges) {
    this.exchanges = exchanges;
    this.tables = tables;
    edgeCollections = followed(plan);
    Set<String> ends = new HashSet<>();
    edgeCollections.forEach(name -> ends.addAll(endCollections(table(name))));
    // A path of no edges can lie in a collection that no edge names.
    boolean anywhere =
        !Trees.find(plan, GraphPlan.FindPaths.class).isEmpty()
            || Trees.find(plan, Traversal.class).stream()
                .anyMatch(traversal -> traversal.walk().minDepth() == 0);
    vertexTables =
        tables.values().stream()
            .filter(
                table ->
                    (anywhere || ends.contains(table.name()))
                        && table.mayHave("_key")
                        && keyedCount(table) > 0)
            .toList();
    broadcast = !edgeCollections.isEmpty() && replicate();
  }

  /** The edge collections of the plan's traversals and path searches. */
  static Set<String> followed(PhysicalPlan plan) {
    return Trees.find(plan, EdgeSelection.class).stream()
        .flatMap(edges -> edges.collections().stream())
        .collect(Collectors.toSet());
  }

  boolean isBroadcast() {
    return broadcast;
  }

  Stage edges(String collection, Variable edge) {
    return StageCutter.scan(table(collection), edge, _ -> true);
  }

  /** Every document that a path can reach. */
  Stage vertices(Variable vertex) {
    return vertexTables.isEmpty()
        ? exchanges
            .unit()
            .compute(List.of(new Assignment(vertex, Expression.NULL)))
            .filter(Expression.NULL)
        : exchanges.union(
            vertexTables.stream().map(table -> keyed(table, vertex, _ -> true)).toList());
  }

  /**
   * The plan, such that the vertices and edges of a broadcast graph are as their DataFrames have
   * them: without the system attributes that the executor's store made up. Only those used whole
   * are rebuilt.
   */
  PhysicalPlan hideMadeUpAttributes(PhysicalPlan plan, Variable result) {
    return hide(plan, variable -> Liveness.attributes(plan, result, variable).test("_rev"));
  }

  private PhysicalPlan hide(PhysicalPlan plan, Predicate<Variable> shown) {
    PhysicalPlan below =
        Trees.replace(
            plan,
            PhysicalPlan.class,
            part -> part != plan && part instanceof PhysicalPlan child ? hide(child, shown) : part);
    Map<Variable, PathPart> outputs =
        switch (below) {
          case GraphPlan.Traverse traverse -> traverse.traversal().outputs();
          case GraphPlan.FindPaths paths -> paths.outputs();
          case GraphPlan.CountEnds ends -> Map.of(ends.vertex(), PathPart.LAST_VERTEX);
          default -> Map.of();
        };
    Map<Object, Object> stored = new HashMap<>();
    List<Assignment> cleaned = new ArrayList<>();
    outputs.forEach(
        (variable, part) -> {
          Variable raw = exchanges.variable(variable.name());
          Variable member = exchanges.variable("member");
          Expression value =
              switch (part.kind()) {
                case VERTEX, EDGE ->
                    asRegistered(Expressions.term(raw), part.kind() == PathPart.Kind.EDGE);
                case VERTICES, EDGES ->
                    Expression.expand(
                        Expressions.term(raw),
                        member,
                        Expression.TRUE,
                        asRegistered(Expressions.term(member), part.kind() == PathPart.Kind.EDGES));
                case NAME, WEIGHT, WEIGHTS, LENGTH -> null;
              };
          if (value != null && shown.test(variable)) {
            stored.put(variable, raw);
            cleaned.add(new Assignment(variable, value));
          }
        });
    return cleaned.isEmpty()
        ? below
        : new PhysicalPlan.Compute(
            Trees.replace(
                below,
                PhysicalPlan.class,
                part -> part instanceof Variable ? stored.getOrDefault(part, part) : part),
            cleaned);
  }

  private Expression asRegistered(Expression document, boolean edge) {
    boolean keyless =
        edge && edgeCollections.stream().allMatch(name -> keyedCount(table(name)) == 0);
    Value madeUp =
        keyless
            ? ArrayValue.of(Value.of("_key"), Value.of("_id"), Value.of("_rev"))
            : Value.of("_rev");
    return Expression.conditional(
        Expressions.isNull(document),
        Expression.NULL,
        Expression.call("UNSET", document, Expression.literal(madeUp)));
  }

  private boolean replicate() {
    Map<String, Stage> stages = new TreeMap<>();
    long documents = 0;
    for (DataFrameCollection table : vertexTables) {
      stages.put(table.name(), keyed(table, exchanges.variable("vertex"), _ -> true));
      documents += keyedCount(table);
    }
    for (String name : edgeCollections) {
      stages.put(name, edges(name, exchanges.variable("edge")));
      documents += table(name).count();
    }
    if (!exchanges.fitsBroadcast(documents * LEAST_DOCUMENT_BYTES)) {
      return false;
    }
    Map<String, Exchanges.Held> held = new TreeMap<>();
    stages.forEach((name, stage) -> held.put(name, exchanges.hold(stage)));
    if (!exchanges.fitsBroadcast(held.values().stream().mapToLong(Exchanges.Held::bytes).sum())) {
      held.values().forEach(Exchanges.Held::release);
      return false;
    }
    Map<String, List<ShuffleBlock>> blocks = new HashMap<>();
    tables.keySet().forEach(name -> blocks.put(name, List.of()));
    held.forEach((name, rows) -> blocks.put(name, exchanges.collect(rows, "the graph")));
    exchanges.replicate(new Replica(blocks, edgeCollections));
    return true;
  }

  private static Stage keyed(
      DataFrameCollection table, Variable document, Predicate<String> attributes) {
    return StageCutter.scan(table, document, attributes).filter(Expressions.term(document, "_id"));
  }

  private long keyedCount(DataFrameCollection table) {
    return table.remember(
        "keyed",
        Long.class,
        () -> {
          if (!table.mayHave("_key")) {
            return 0L;
          }
          Exchanges.Held held =
              exchanges.hold(
                  keyed(table, exchanges.variable("document"), "_id"::equals).retain(Set.of()));
          held.release();
          return held.count();
        });
  }

  /** The names before the slash in the edges' {@code _from} and {@code _to}. */
  private List<String> endCollections(DataFrameCollection edges) {
    return List.of(
        edges.remember(
            "ends",
            String[].class,
            () -> {
              Variable edge = exchanges.variable("edge");
              Variable end = exchanges.variable("end");
              Variable name = exchanges.variable("collection");
              Expression both =
                  Expressions.array(Expressions.term(edge, "_from"), Expressions.term(edge, "_to"));
              Expression collection =
                  Expression.call(
                      "SUBSTRING",
                      Expressions.term(end),
                      Expressions.term(0),
                      Expression.call(
                          "FIND_FIRST", Expressions.term(end), Expression.literal(Value.of("/"))));
              Stage names =
                  StageCutter.scan(edges, edge, Set.of("_from", "_to")::contains)
                      .then(plan -> new PhysicalPlan.Unnest(plan, both, end))
                      .aggregate(List.of(new Assignment(name, collection)), List.of(), false);
              return Replica.documents(
                      exchanges.collect(exchanges.hold(names), "the names of vertex collections"))
                  .stream()
                  .map(Casts::toText)
                  .distinct()
                  .toArray(String[]::new);
            }));
  }

  private DataFrameCollection table(String name) {
    return requireNonNull(tables.get(name));
  }
}
