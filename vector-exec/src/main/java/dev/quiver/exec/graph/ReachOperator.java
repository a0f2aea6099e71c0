package dev.quiver.exec.graph;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.exec.runtime.Sink;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.traversal.MultiSourceBfs;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs {@link GraphPlan.Reach}: gathers the starts, and searches once from all of them. */
final class ReachOperator {
  private ReachOperator() {}

  static Operator create(GraphPlan.Reach plan, Set<Variable> needed, OperatorCompiler compiler) {
    Traverser traverser = new Traverser(plan.input(), plan.traversal(), Set.of(), compiler);
    OpenGraph graph = traverser.graph();
    PathColumns columns =
        new PathColumns(BatchLayout.EMPTY, plan.traversal().outputs(), needed, graph);
    QueryLazy<Optional<RestrictedGraph>> allowed =
        RestrictedGraph.lazily(graph, plan.traversal().conditions(), compiler);
    OperatorProfile profile = compiler.profile();
    return Operator.of(
        columns.layout(),
        scope -> {
          Worker worker = scope.worker();
          MemoryBudget memory = scope.memory(profile);
          BitSet starts = new BitSet();
          traverser
              .input()
              .open(scope)
              .<Sink>drain(
                  scope,
                  thread ->
                      batch -> {
                        int[] ids = traverser.admittedStarts(batch, thread);
                        synchronized (starts) {
                          Arrays.stream(ids, 0, batch.size())
                              .filter(id -> id >= 0)
                              .forEach(starts::set);
                        }
                        return true;
                      });
          int[] ends =
              search(
                  starts,
                  plan.traversal().walk(),
                  allowed
                      .get(worker)
                      .orElseThrow(
                          () ->
                              new AqlException(
                                  ErrorCode.RESOURCE_LIMIT,
                                  "the edges that a traversal's filters allow do not fit in the"
                                      + " memory limit"))
                      .adjacencySet(),
                  memory,
                  worker);
          int width = worker.settings().batchSize();
          return Pipeline.from(
              MorselSource.of(
                  Math.ceilDiv(ends.length, width),
                  (morsel, thread, next) -> {
                    try (Workspace workspace = graph.workspace(thread)) {
                      PathTree tree = workspace.tree();
                      int count = Math.min(width, ends.length - morsel * width);
                      tree.addEnds(ends, morsel * width, count, 0, 0);
                      return columns.emit(
                          Batch.UNIT, PathBatch.range(tree, 0, count), thread, next);
                    }
                  }),
              scope);
        });
  }

  private static int[] search(
      BitSet starts,
      TraversalOptions walk,
      AdjacencySet adjacencySet,
      MemoryBudget memory,
      Worker worker) {
    int count = adjacencySet.vertexCount();
    try (Workspace workspace = Workspace.borrow(count, memory)) {
      int[] ends =
          new MultiSourceBfs(adjacencySet, walk, workspace, new QueryGraphWorker(worker))
              .run(starts.stream().filter(id -> id < count).toArray());
      // The ids from the count on are those of vertices without edges.
      return walk.minDepth() > 0
          ? ends
          : IntStream.concat(Arrays.stream(ends), starts.stream().filter(id -> id >= count))
              .toArray();
    }
  }
}
