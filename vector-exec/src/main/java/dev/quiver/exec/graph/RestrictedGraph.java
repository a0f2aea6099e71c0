package dev.quiver.exec.graph;

import dev.quiver.core.vector.Bits;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.traversal.Subgraph;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The part of a graph that conditions on single vertices and edges allow, as adjacency lists of its
 * own.
 *
 * @param vertices a bitmap of those that pass; absent if all do
 */
record RestrictedGraph(AdjacencySet adjacencySet, long @Nullable [] vertices) {
  /**
   * Makes it on first need, or gives nothing if the memory is short. Each condition reads one
   * variable.
   */
  static QueryLazy<Optional<RestrictedGraph>> lazily(
      OpenGraph graph, List<StepCondition> conditions, OperatorCompiler compiler) {
    Variable element = new Variable(-1, "element");
    Function<Boolean, @Nullable BulkCondition> tests =
        onEdge ->
            BulkCondition.of(
                conditions.stream()
                    .filter(step -> step.onEdge() == onEdge)
                    .map(StepCondition::condition)
                    .map(
                        test ->
                            test.substitute(
                                Map.of(
                                    test.variables().iterator().next(),
                                    Expression.reference(element))))
                    .toList(),
                compiler);

    BulkCondition onVertex = tests.apply(false);
    BulkCondition onEdge = tests.apply(true);
    return new QueryLazy<>(
        scope -> Optional.ofNullable(of(graph, onVertex, onEdge, scope.worker())));
  }

  private static @Nullable RestrictedGraph of(
      OpenGraph graph,
      @Nullable BulkCondition onVertex,
      @Nullable BulkCondition onEdge,
      Worker worker) {
    AdjacencySet all = graph.adjacencySet();
    if (onVertex == null && onEdge == null) {
      return new RestrictedGraph(all, null);
    }
    long bytes =
        2 * (3 * all.size() + (long) all.forward().length * all.vertexCount()) * Integer.BYTES;
    if (!worker.query().memory().tryReserve(bytes)) {
      return null;
    }
    long[] vertices = onVertex == null ? null : onVertex.passing(graph.vertices(), worker);
    long[] edges = onEdge == null ? null : onEdge.passing(graph.graph().edges(), worker);
    GraphWorker work = new QueryGraphWorker(worker);
    AdjacencySet reversed =
        new AdjacencySet(
            /* forward= */ all.backward(),
            /* backward= */ all.forward(),
            all.twoWay(),
            all.vertexCount());
    return new RestrictedGraph(
        new AdjacencySet(
            Subgraph.fromSources(all, vertices, edges, work),
            Subgraph.fromSources(reversed, vertices, edges, work),
            all.twoWay(),
            all.vertexCount()),
        vertices);
  }

  /**
   * Whether a path may start or end at the vertex. One without edges is not known here, and passes.
   */
  boolean admits(int vertex) {
    return vertices == null
        || vertex < 0
        || vertex >= adjacencySet.vertexCount()
        || Bits.get(vertices, vertex);
  }
}
