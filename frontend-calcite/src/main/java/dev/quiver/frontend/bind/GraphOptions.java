package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.Weighting;
import dev.quiver.frontend.graph.IndexHints;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.EdgeSource;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.graph.paths.PathQuery;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.GraphDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The OPTIONS of a traversal or a path search, and the edges that they leave to follow. */
record GraphOptions(QueryBlock block, ObjectValue values) {
  private static final Set<String> PATH_SEARCH =
      Set.of("weightAttribute", "defaultWeight", "useCache");
  private static final Set<String> TRAVERSAL =
      Stream.concat(
              PATH_SEARCH.stream(),
              Stream.of(
                  "indexHint",
                  "maxProjections",
                  "order",
                  "bfs",
                  "uniqueVertices",
                  "uniqueEdges",
                  "edgeCollections",
                  "vertexCollections",
                  "parallelism"))
          .collect(Collectors.toUnmodifiableSet());

  private static final Map<String, OptionCheck> CHECKS =
      Map.of(
          "uniqueVertices",
          OptionCheck.TEXT,
          "uniqueEdges",
          OptionCheck.TEXT,
          "weightAttribute",
          new OptionCheck(
              OptionCheck.NAMES.expected(), OptionCheck.NAMES.test().or(ArrayValue.EMPTY::equals)),
          "defaultWeight",
          new OptionCheck("a number", NumberValue.class::isInstance),
          "maxProjections",
          OptionCheck.COUNT,
          "useCache",
          OptionCheck.FLAG);

  private static GraphOptions of(
      QueryBlock block,
      AstExpression.@Nullable ObjectLiteral options,
      String clause,
      Set<String> known) {
    return new GraphOptions(block, block.validOptions(options, clause, known, CHECKS));
  }

  static GraphOptions ofTraversal(QueryBlock block, AstExpression.@Nullable ObjectLiteral options) {
    return of(block, options, "TRAVERSAL", TRAVERSAL);
  }

  static GraphOptions ofPathSearch(
      QueryBlock block, AstExpression.@Nullable ObjectLiteral options, PathQuery.Kind kind) {
    return of(block, options, kind.name(), PATH_SEARCH);
  }

  TraversalOptions walk(int minDepth, int maxDepth) {
    TraversalOptions.Order order =
        choice(
            "order",
            List.of(TraversalOptions.Order.values()),
            Casts.toBoolean(values.attribute("bfs"))
                ? TraversalOptions.Order.BFS
                : TraversalOptions.Order.DFS);
    TraversalOptions.Uniqueness vertices =
        choice(
            "uniqueVertices",
            List.of(TraversalOptions.Uniqueness.values()),
            TraversalOptions.Uniqueness.NONE);
    TraversalOptions.Uniqueness edges =
        choice(
            "uniqueEdges",
            List.of(TraversalOptions.Uniqueness.NONE, TraversalOptions.Uniqueness.PATH),
            TraversalOptions.Uniqueness.PATH);
    if (vertices == TraversalOptions.Uniqueness.GLOBAL && order == TraversalOptions.Order.DFS) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "uniqueVertices: 'global' needs order: 'bfs' or 'weighted', as depth-first results would"
              + " be unpredictable");
    }
    return new TraversalOptions(
        minDepth, maxDepth, order, vertices, edges == TraversalOptions.Uniqueness.PATH);
  }

  private <E extends Enum<E>> E choice(String option, List<E> choices, E fallback) {
    Value given = values.attribute(option);
    Value value =
        given instanceof StringValue(String word) ? Value.of(word.toLowerCase(Locale.ROOT)) : given;
    List<Value> names =
        choices.stream()
            .<Value>map(choice -> Value.of(choice.name().toLowerCase(Locale.ROOT)))
            .toList();
    if (!value.isNull() && !names.contains(value)) {
      throw invalid(option, "one of " + names);
    }
    return value.isNull() ? fallback : choices.get(names.indexOf(value));
  }

  /** Null for a search that uses no weights, where a negative default only warns. */
  @Nullable Weighting weighting(boolean used) {
    double fallback =
        values.attribute("defaultWeight") instanceof NumberValue number ? number.asDouble() : 1;
    if (fallback < 0) {
      AqlException negative = EdgeWeights.negative(fallback);
      if (used) {
        throw negative;
      }
      block
          .planning()
          .warn(
              negative.code(),
              negative.getMessage() + " as the defaultWeight, which this search does not use");
    }
    if (!used) {
      return null;
    }
    Value attribute = values.attribute("weightAttribute");
    return new Weighting(
        attribute instanceof ArrayValue path
            ? path.elements().stream().map(Casts::toText).toList()
            : Casts.toText(attribute).isEmpty() ? List.of() : List.of(Casts.toText(attribute)),
        fallback);
  }

  /** A malformed hint warns, as an unknown option does, and is ignored. */
  IndexHints indexHints() {
    IndexHints hints = new IndexHints(values.attribute("indexHint"));
    if (hints.fault() instanceof String fault) {
      block
          .planning()
          .warn(ErrorCode.INVALID_OPTIONS_ATTRIBUTE, "in TRAVERSAL statement: " + fault);
      return IndexHints.NONE;
    }
    return hints;
  }

  EdgeSelection edges(EdgeSource.Direction general, EdgeSource source) {
    SequencedMap<String, Direction> directions = new LinkedHashMap<>();
    switch (source) {
      case EdgeSource.NamedGraph(SourceName name) -> {
        for (String collection : graph(name).edgeCollections()) {
          follow(directions, new AstExpression.Name(collection, name.span()), general);
        }
      }
      case EdgeSource.EdgeCollections(List<EdgeSource.EdgeCollection> collections) ->
          collections.forEach(
              each ->
                  follow(
                      directions,
                      each.name(),
                      Objects.requireNonNullElse(each.direction(), general)));
    }
    List<String> all = directions.keySet().stream().sorted().toList();
    List<String> chosen =
        collections(
            "edgeCollections",
            source,
            GraphDefinition::edgeCollections,
            ErrorCode.GRAPH_EDGE_COL_DOES_NOT_EXIST);
    if (!chosen.isEmpty()) {
      directions.keySet().retainAll(chosen);
      warnOfIdle(chosen, directions.isEmpty());
    }
    return new EdgeSelection(all, Collections.unmodifiableSequencedMap(directions));
  }

  /** Warns of {@code edgeCollections} that are likely a mistake. */
  private void warnOfIdle(List<String> chosen, boolean noneLeft) {
    for (String name : chosen) {
      if (!block.planning().snapshot().collection(name).isEdge()) {
        block
            .planning()
            .warn(
                ErrorCode.COLLECTION_TYPE_INVALID,
                "'" + name + "' in edgeCollections is no edge collection");
      } else if (noneLeft) {
        block
            .planning()
            .warn(
                ErrorCode.GRAPH_EDGE_COL_DOES_NOT_EXIST,
                "'" + name + "' in edgeCollections is not among the traversal's edge collections");
      }
    }
  }

  List<String> vertexCollections(EdgeSource source) {
    return collections(
        "vertexCollections",
        source,
        GraphDefinition::vertexCollections,
        ErrorCode.GRAPH_VERTEX_COL_DOES_NOT_EXIST);
  }

  private GraphDefinition graph(SourceName name) {
    GraphDefinition graph;
    try {
      graph = block.planning().snapshot().graph(block.binder().name(name));
    } catch (AqlException e) {
      throw e.at(name.span());
    }
    if (graph.edgeDefinitions().isEmpty()) {
      throw new AqlException(
          ErrorCode.GRAPH_EMPTY,
          "graph '" + graph.name() + "' has no edge collections",
          name.span());
    }
    return graph;
  }

  private void follow(
      Map<String, Direction> directions, SourceName source, EdgeSource.Direction written) {
    String name = block.binder().collection(source).name();
    try {
      CollectionSnapshot _ = Graph.edgeCollection(block.planning().snapshot(), name);
    } catch (AqlException e) {
      throw e.at(source.span());
    }
    Direction direction = Direction.valueOf(written.name());
    if (directions.computeIfAbsent(name, _ -> direction) != direction) {
      throw new AqlException(
          ErrorCode.COLLECTION_TYPE_INVALID,
          "conflicting directions specified for collection '" + name + "'",
          source.span());
    }
  }

  /** An option that names collections, which must exist, and in a named graph belong to it. */
  private List<String> collections(
      String option,
      EdgeSource source,
      Function<GraphDefinition, List<String>> members,
      ErrorCode foreign) {
    Value value = values.attribute(option);
    List<String> names = new ArrayList<>();
    for (Value element :
        value instanceof ArrayValue array
            ? array.elements()
            : value.isNull() ? List.<Value>of() : List.of(value)) {
      if (!(element instanceof StringValue(String name))) {
        throw invalid(option, "a collection's name or an array of them");
      }
      names.add(block.planning().snapshot().collection(name).name());
      if (source instanceof EdgeSource.NamedGraph(SourceName graph)
          && !members.apply(graph(graph)).contains(name)) {
        throw new AqlException(
            foreign,
            "'" + name + "' in " + option + " is not part of graph '" + graph(graph).name() + "'");
      }
    }
    return List.copyOf(names);
  }

  private AqlException invalid(String option, String expected) {
    return new AqlException(
        ErrorCode.BAD_PARAMETER,
        "the option " + option + " must be " + expected + ", not " + values.attribute(option));
  }
}
