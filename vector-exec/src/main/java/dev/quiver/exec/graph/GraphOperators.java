package dev.quiver.exec.graph;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.Vertices;
import dev.quiver.graph.paths.PathSearch;
import dev.quiver.graph.paths.ShortestPathTrees;
import dev.quiver.graph.traversal.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Makes the operator for each {@link GraphPlan}. */
public final class GraphOperators {
  private GraphOperators() {}

  public static Operator create(GraphPlan plan, Set<Variable> needed, OperatorCompiler compiler) {
    return switch (plan) {
      case GraphPlan.Traverse traverse -> traverse(traverse, needed, compiler);
      case GraphPlan.Reach reach -> ReachOperator.create(reach, needed, compiler);
      case GraphPlan.CountPaths count -> CountPathsOperator.create(count, needed, compiler);
      case GraphPlan.CountEnds count -> CountEndsOperator.create(count, compiler);
      case GraphPlan.Endpoints ends -> endpoints(ends, compiler);
      case GraphPlan.FindPaths find -> findPaths(find, needed, compiler);
      case GraphPlan.Analyze analyze -> AnalyzeOperator.create(analyze, needed, compiler);
    };
  }

  private static Operator traverse(
      GraphPlan.Traverse plan, Set<Variable> needed, OperatorCompiler compiler) {
    Set<Variable> read = new HashSet<>(needed);
    read.addAll(plan.filter().variables());
    Traverser traverser = new Traverser(plan.input(), plan.traversal(), read, compiler);
    PathColumns columns = traverser.columns(needed);
    PathCondition filter =
        PathCondition.of(
            plan.filter().equals(Expression.TRUE) ? List.of() : List.of(plan.filter()),
            traverser::columns,
            compiler);
    return traverser
        .input()
        .then(
            columns.layout(),
            (worker, next) ->
                batch ->
                    traverser.run(
                        batch,
                        paths -> {
                          int mark = worker.scratch().mark();
                          boolean more =
                              columns.emit(
                                  batch,
                                  filter == null ? paths : filter.retain(batch, paths, worker),
                                  worker,
                                  next);
                          worker.scratch().release(mark);
                          return more;
                        },
                        null,
                        worker));
  }

  private static Operator endpoints(GraphPlan.Endpoints plan, OperatorCompiler compiler) {
    OpenGraph graph = OpenGraph.of(plan.edges(), null, compiler.query());
    int count = graph.adjacencySet().vertexCount();
    int width = compiler.query().settings().batchSize();
    MorselSource source =
        MorselSource.of(
            Math.ceilDiv(count, width),
            (morsel, worker, next) -> {
              int mark = worker.scratch().mark();
              int[] ids = worker.scratch().ints(width);
              int found = 0;
              for (int id = morsel * width; id < Math.min(count, (morsel + 1L) * width); id++) {
                ids[found] = id;
                found += Csr.degree(graph.adjacencySet().forward(), id) > 0 ? 1 : 0;
              }
              int size = found;
              boolean more =
                  size == 0 || worker.emit(() -> Batch.of(graph.vertices().names(ids, size)), next);
              worker.scratch().release(mark);
              return more;
            });
    return Operator.of(
        new BatchLayout(List.of(plan.name())), scope -> Pipeline.from(source, scope));
  }

  private static Operator findPaths(
      GraphPlan.FindPaths plan, Set<Variable> needed, OperatorCompiler compiler) {
    List<Expression> ends = List.of(plan.start(), plan.target());
    Operator input = compiler.compile(plan.input(), needed, ends);
    Projection projection = Projection.compileUnread(ends, input.layout(), compiler);
    OpenGraph graph = OpenGraph.of(plan.edges(), plan.weighting(), compiler.query());
    PathColumns columns = new PathColumns(input.layout(), plan.outputs(), needed, graph);
    String clause = plan.query().kind().name();
    QueryLazy<Optional<RestrictedGraph>> allowed =
        RestrictedGraph.lazily(graph, plan.conditions(), compiler);
    ShortestPathTrees trees =
        new ShortestPathTrees(
            graph.adjacencySet(),
            graph.weights(),
            compiler.query().memory(),
            compiler.query().settings().threads());
    return input.then(
        columns.layout(),
        (worker, next) ->
            batch -> {
              Vector[] values = projection.evaluate(batch, worker);
              int[] sources = graph.startIds(values[0], clause, worker);
              int[] targets = graph.endIds(values[1], clause, worker);
              RestrictedGraph part =
                  allowed.get(worker).orElse(new RestrictedGraph(graph.adjacencySet(), null));
              for (int row = 0; row < batch.size(); row++) {
                sources[row] =
                    part.admits(sources[row]) && part.admits(targets[row])
                        ? sources[row]
                        : Vertices.NONE;
              }
              try (Workspace workspace = graph.workspace(worker)) {
                return new PathSearch(
                        plan.query(),
                        part.adjacencySet(),
                        graph.weights(),
                        trees,
                        paths -> columns.emit(batch, paths, worker, next),
                        worker.settings().batchSize(),
                        workspace,
                        new QueryGraphWorker(worker))
                    .run(sources, targets, batch.size());
              }
            });
  }
}
