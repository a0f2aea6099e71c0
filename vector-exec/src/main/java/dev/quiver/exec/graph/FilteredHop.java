package dev.quiver.exec.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.StepIndex;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.EdgePrefilter;
import dev.quiver.graph.traversal.FilteredDegreeCache;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.Subgraph;
import dev.quiver.graph.traversal.TraversalCallbacks;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The conditions on the steps to some depth. At first they are evaluated on each step. Once that
 * has cost as much as testing the whole graph, those that read only the vertex become a bitmap;
 * later still, the steps that pass are copied into CSRs of their own. Until then, an index can
 * spare a vertex with many edges most of the tests. Safe for many threads.
 */
final class FilteredHop {
  /** Copying an entry by way of its target costs about as much as testing this many steps. */
  private static final int TRANSPOSE_COST = 6;

  private static final long NEVER = Long.MAX_VALUE;

  private final OpenGraph graph;
  private final @Nullable IntPredicate allowed;
  private final @Nullable BulkCondition vertexTest;
  private final @Nullable BulkCondition edgeTest;
  private final @Nullable PathCondition withoutVertexTest;
  private final @Nullable PathCondition withoutTests;

  /** By the number of the CSR; empty if none has an index. */
  private final @Nullable VertexCentricIndexScan[] indexes;

  private final AtomicLong steps = new AtomicLong();
  private volatile Stage stage;
  private volatile @Nullable FilteredDegreeCache degreeCache;

  /** What is left to check on the CSRs, until so many steps have been taken in all. */
  private record Stage(
      Csr[] adjacencySet,
      @Nullable IntPredicate allowed,
      long @Nullable [] vertices,
      @Nullable PathCondition condition,
      long until) {}

  /** {@code isAlone} tells whether a condition reads its vertex or edge and nothing else. */
  FilteredHop(
      List<StepCondition> conditions,
      List<VertexCentricIndexScan> indexed,
      Predicate<StepCondition> isAlone,
      @Nullable IntPredicate allowed,
      OpenGraph graph,
      Function<Set<Variable>, PathColumns> columns,
      OperatorCompiler compiler) {
    this.graph = graph;
    this.allowed = allowed;
    indexes =
        new VertexCentricIndexScan[indexed.isEmpty() ? 0 : graph.adjacencySet().forward().length];
    indexed.forEach(index -> indexes[index.number()] = index);
    Predicate<StepCondition> onVertex = isAlone.and(step -> !step.onEdge());
    vertexTest = BulkCondition.of(expressions(conditions, onVertex), compiler);
    edgeTest =
        BulkCondition.of(expressions(conditions, isAlone.and(StepCondition::onEdge)), compiler);
    withoutVertexTest =
        PathCondition.of(expressions(conditions, onVertex.negate()), columns, compiler);
    withoutTests = PathCondition.of(expressions(conditions, isAlone.negate()), columns, compiler);
    long until =
        vertexTest != null
            ? graph.adjacencySet().vertexCount() / 2
            : edgeTest != null ? graph.adjacencySet().size() : NEVER;
    stage =
        new Stage(
            graph.adjacencySet().forward(),
            allowed,
            null,
            PathCondition.of(expressions(conditions, _ -> true), columns, compiler),
            until);
  }

  private static List<Expression> expressions(
      List<StepCondition> conditions, Predicate<StepCondition> chosen) {
    return conditions.stream().filter(chosen).map(StepCondition::condition).toList();
  }

  /**
   * How to step from the parents, whose origins are rows of the input. To count steps, a bitmap of
   * vertices is enough.
   */
  TraversalCallbacks.Hop from(PathBatch parents, boolean counted, Batch input, Worker worker) {
    if (stage.until() != NEVER && !(counted && degreeCache != null)) {
      long coming = 0;
      for (int index = 0; index < parents.count(); index++) {
        int vertex = parents.tree().vertices()[parents.node(index)];
        coming +=
            indexes.length == 0
                ? Csr.degree(graph.adjacencySet().forward(), vertex)
                : leastCost(vertex);
      }
      if (steps.addAndGet(coming) > stage.until()) {
        advance(counted, worker);
      }
    }
    Stage now = stage;
    boolean free = now.allowed() == null && now.vertices() == null && now.condition() == null;
    return new TraversalCallbacks.Hop(
        now.adjacencySet(),
        free ? null : (paths, passing) -> select(now, input, paths, passing, worker),
        now.vertices() == null ? null : degreeCache,
        indexes.length == 0 || now.condition() == null ? null : prefilter(input, worker));
  }

  private long leastCost(int vertex) {
    long cost = 0;
    for (int number = 0; number < indexes.length; number++) {
      int degree = graph.adjacencySet().forward()[number].degree(vertex);
      cost +=
          indexes[number] instanceof VertexCentricIndexScan index
              ? index.leastCost(degree)
              : degree;
    }
    return cost;
  }

  private EdgePrefilter prefilter(Batch input, Worker worker) {
    return (tree, parent, number, csr, run) -> {
      VertexCentricIndexScan index = indexes[number];
      int degree = Csr.end(run) - Csr.start(run);
      if (index == null || !index.suits(degree)) {
        return null;
      }
      int[] positions =
          index.positions(PathBatch.range(tree, parent, parent + 1), csr, run, input, worker);
      long cost = positions == null ? degree : (long) positions.length * StepIndex.EDGE_COST;
      steps.addAndGet(Math.min(cost, degree - index.leastCost(degree)));
      return positions;
    };
  }

  private synchronized void advance(boolean counted, Worker worker) {
    AdjacencySet adjacencySet = graph.adjacencySet();
    if (vertexTest != null && stage.vertices() == null && steps.get() > stage.until()) {
      long[] vertices = vertexTest.passing(graph.vertices(), worker);
      long cost =
          edgeTest != null
              ? adjacencySet.size()
              : Math.min(
                  2 * adjacencySet.size(),
                  adjacencySet.vertexCount()
                      + TRANSPOSE_COST * Subgraph.entriesInto(adjacencySet, vertices));
      if (counted
          && allowed == null
          && withoutVertexTest == null
          && worker
              .query()
              .memory()
              .tryReserve((long) adjacencySet.vertexCount() * Integer.BYTES)) {
        degreeCache = new FilteredDegreeCache(adjacencySet, vertices);
      }
      stage = new Stage(adjacencySet.forward(), allowed, vertices, withoutVertexTest, cost);
    }
    if (steps.get() > stage.until() && !(counted && degreeCache != null)) {
      stage = narrow(stage, worker);
    }
  }

  private Stage narrow(Stage before, Worker worker) {
    AdjacencySet adjacencySet = graph.adjacencySet();
    long[] vertices = before.vertices();
    long[] edges = edgeTest == null ? null : edgeTest.passing(graph.graph().edges(), worker);
    long into =
        vertices == null ? adjacencySet.size() : Subgraph.entriesInto(adjacencySet, vertices);
    long entries =
        Math.min(
            into,
            edges == null
                ? into
                : (adjacencySet.twoWay() ? 2L : 1L)
                    * Bits.count(edges, graph.graph().edges().count()));
    MemoryBudget memory = worker.query().memory();
    long bytes =
        (2 * entries + (long) adjacencySet.forward().length * adjacencySet.vertexCount())
            * Integer.BYTES;
    // The copy only saves time, so it must leave room for what the query cannot do without.
    if (bytes > (memory.limit() - memory.used()) / 4 || !memory.tryReserve(bytes)) {
      return new Stage(before.adjacencySet(), allowed, vertices, before.condition(), NEVER);
    }
    Csr[] narrowed =
        vertices != null && TRANSPOSE_COST * into < 2 * adjacencySet.size()
            ? Subgraph.fromTargets(adjacencySet, vertices, edges)
            : Subgraph.fromSources(adjacencySet, vertices, edges, new QueryGraphWorker(worker));
    return new Stage(narrowed, allowed, null, withoutTests, NEVER);
  }

  private static int select(
      Stage stage, Batch input, PathBatch paths, int[] passing, Worker worker) {
    PathCondition condition = stage.condition();
    long[] vertices = stage.vertices();
    IntPredicate allowed = stage.allowed();
    if (vertices == null && allowed == null) {
      return requireNonNull(condition).select(input, paths, passing, worker);
    }
    int count = 0;
    int[] ends = paths.tree().vertices();
    for (int index = 0; index < paths.count(); index++) {
      int vertex = ends[paths.node(index)];
      passing[count] = index;
      count +=
          (vertices == null ? 1 : (int) (vertices[vertex >>> 6] >>> vertex) & 1)
              & (allowed == null || allowed.test(vertex) ? 1 : 0);
    }
    if (condition == null) {
      return count;
    }
    int mark = worker.scratch().mark();
    int[] nodes = worker.scratch().ints(count);
    for (int index = 0; index < count; index++) {
      nodes[index] = paths.node(passing[index]);
    }
    int[] places = worker.scratch().ints(count);
    count = condition.select(input, new PathBatch(paths.tree(), nodes, 0, count), places, worker);
    for (int index = 0; index < count; index++) {
      passing[index] = passing[places[index]];
    }
    worker.scratch().release(mark);
    return count;
  }
}
