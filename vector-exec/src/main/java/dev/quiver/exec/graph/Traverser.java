package dev.quiver.exec.graph;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.Vertices;
import dev.quiver.graph.traversal.DistinctEndFilter;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.PathConsumer;
import dev.quiver.graph.traversal.PathCounter;
import dev.quiver.graph.traversal.TraversalCallbacks;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.graph.traversal.TraversalSearch;
import dev.quiver.graph.traversal.TraversalTarget;
import dev.quiver.graph.traversal.Workspace;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Traversal} compiled for one execution, with the operator of its input. Safe for many
 * threads.
 */
final class Traverser {
  private final Traversal plan;
  private final TraversalOptions walk;
  private final Operator input;
  private final OpenGraph graph;
  private final Projection ends;
  private final @Nullable PathCondition prune;
  private final @Nullable PathCondition startCondition;
  private final Map<Integer, FilteredHop> hops = new HashMap<>();
  private final FilteredHop otherHops;
  private final Csr @Nullable [] intoTarget;
  private final boolean unrestricted;
  private final boolean endsOnly;

  /** Whether each vertex once is enough, and a shortest path to it is long enough. */
  private final boolean byFirstVisits;

  /** {@code needed} holds the outputs that are read above, and the input's variables. */
  Traverser(PhysicalPlan source, Traversal plan, Set<Variable> needed, OperatorCompiler compiler) {
    this.plan = plan;
    walk = plan.walk();
    Traversal.Target target = plan.target();
    List<Expression> endExpressions =
        target == null ? List.of(plan.start()) : List.of(plan.start(), target.id());
    List<Expression> pruning = plan.prune() == null ? List.of() : List.of(plan.prune());
    List<Expression> read =
        Stream.of(
                endExpressions,
                pruning,
                plan.conditions().stream().map(StepCondition::condition).toList())
            .flatMap(List::stream)
            .toList();
    input = compiler.compile(source, needed, read);
    ends = Projection.compileUnread(endExpressions, input.layout(), compiler);
    graph = OpenGraph.of(plan.edges(), plan.weighting(), compiler.query());
    prune = PathCondition.of(pruning, this::columns, compiler);
    startCondition =
        PathCondition.of(
            conditionsAt(0).stream()
                .filter(step -> !step.onEdge())
                .map(StepCondition::condition)
                .toList(),
            this::columns,
            compiler);
    for (StepCondition step : plan.conditions()) {
      if (step.depth() > 0) {
        hops.computeIfAbsent(step.depth(), depth -> hop(depth, compiler));
      }
    }
    otherHops = hop(Traversal.EVERY_DEPTH, compiler);
    intoTarget =
        target == null || walk.isGlobal() || plan.weighting() != null
            ? null
            : (target.beyond() == null
                    ? graph.adjacencySet()
                    : graph.graph().adjacencySet(target.beyond().directions()))
                .backward();
    unrestricted =
        prune == null && plan.conditions().isEmpty() && plan.vertexCollections().isEmpty();
    byFirstVisits = plan.distinct() && walk.minDepth() <= 1;
    endsOnly =
        unrestricted
            && (byFirstVisits
                || (walk.isGlobal()
                    && plan.weighting() == null
                    && !plan.ordered()
                    && plan.outputs().entrySet().stream()
                        .allMatch(
                            output ->
                                !needed.contains(output.getKey())
                                    || needsNoPath(output.getValue()))));
  }

  private static boolean needsNoPath(PathPart part) {
    return part.equals(PathPart.LAST_VERTEX)
        || part.equals(PathPart.LAST_NAME)
        || part.kind() == PathPart.Kind.LENGTH
        || part.kind() == PathPart.Kind.WEIGHT;
  }

  private List<StepCondition> conditionsAt(int depth) {
    return plan.conditions().stream()
        .filter(step -> step.depth() == depth || step.depth() == Traversal.EVERY_DEPTH)
        .toList();
  }

  private FilteredHop hop(int depth, OperatorCompiler compiler) {
    IntPredicate allowed =
        plan.vertexCollections().isEmpty() ? null : graph.vertices().isIn(plan.vertexCollections());
    List<VertexCentricIndexScan> indexes =
        plan.indexes().stream()
            .filter(index -> index.depth() == depth)
            .map(index -> new VertexCentricIndexScan(index, input.layout(), graph, compiler))
            .toList();
    return new FilteredHop(
        conditionsAt(depth), indexes, this::isAlone, allowed, graph, this::columns, compiler);
  }

  /**
   * The last step to a target is read from the backward CSRs, so those must hold the same steps.
   */
  private boolean isAlone(StepCondition step) {
    Set<Variable> read = new HashSet<>();
    read.addAll(step.condition().variables());
    return step.condition().isQuiet()
        && plan.target() == null
        && read.size() == 1
        && (step.onEdge() ? PathPart.LAST_EDGE : PathPart.LAST_VERTEX)
            .equals(plan.outputs().get(read.iterator().next()));
  }

  Operator input() {
    return input;
  }

  OpenGraph graph() {
    return graph;
  }

  PathColumns columns(Set<Variable> needed) {
    return new PathColumns(input.layout(), plan.outputs(), needed, graph);
  }

  /** Whether the paths from a vertex are just the entries of its runs. */
  boolean isOneStep() {
    return unrestricted
        && plan.target() == null
        && !plan.distinct()
        && plan.weighting() == null
        && walk.minDepth() == 1
        && walk.maxDepth() == 1
        && walk.uniqueVertices() == TraversalOptions.Uniqueness.NONE;
  }

  /** The start of each row; negative where there is none. */
  int[] starts(Batch batch, Worker worker) {
    return starts(ends.evaluate(batch, worker)[0], worker);
  }

  private int[] starts(Vector values, Worker worker) {
    return plan.lookup()
        ? graph.namedIds(values, worker.scratch())
        : graph.traversalStartIds(values, walk.minDepth() == 0, worker);
  }

  /** Gives the consumer the paths from the batch's rows, but for those that the tally can take. */
  boolean run(Batch batch, PathConsumer consumer, @Nullable PathCounter counter, Worker worker) {
    Vector[] values = ends.evaluate(batch, worker);
    int[] starts = starts(values[0], worker);
    if (walk.minDepth() > walk.maxDepth()) {
      return true;
    }
    Traversal.Target target = plan.target();
    PathConsumer results = consumer;
    TraversalTarget aim = null;
    if (target != null) {
      int[] targets = graph.matchingIds(values[1], target, walk.minDepth() == 0, worker);
      for (int row = 0; row < batch.size(); row++) {
        starts[row] = targets[row] == Vertices.NONE ? Vertices.NONE : starts[row];
      }
      aim =
          intoTarget == null
              ? null
              : new TraversalTarget(targets, intoTarget, target.beyond() != null);
      results =
          target.isHint()
              ? consumer
              : paths -> acceptArrivals(paths, targets, consumer, worker.scratch());
    }
    try (Workspace workspace = graph.workspace(worker)) {
      TraversalSearch search =
          new TraversalSearch(
              walk,
              graph.adjacencySet(),
              new BatchCallbacks(
                  batch,
                  plan.distinct() && !byFirstVisits && counter == null
                      ? new DistinctEndFilter(results, workspace)
                      : results,
                  worker),
              graph.weights(),
              aim,
              target == null ? counter : null,
              worker.settings().batchSize(),
              workspace,
              new QueryGraphWorker(worker));
      return endsOnly
          ? search.reach(starts, batch.size())
          : byFirstVisits
              ? search.firstVisits(starts, batch.size())
              : search.run(starts, batch.size(), plan.ordered());
    }
  }

  private boolean acceptArrivals(
      PathBatch paths, int[] targets, PathConsumer consumer, Scratch scratch) {
    int mark = scratch.mark();
    int[] nodes = scratch.ints(paths.count());
    int count = 0;
    for (int index = 0; index < paths.count(); index++) {
      int node = paths.node(index);
      int vertex = paths.tree().vertices()[node];
      int target = targets[paths.tree().origins()[node]];
      if (vertex == target
          || (target == OpenGraph.ANY_DANGLING && graph.vertices().isDangling(vertex))) {
        nodes[count++] = node;
      }
    }
    boolean more = count == 0 || consumer.accept(new PathBatch(paths.tree(), nodes, 0, count));
    scratch.release(mark);
    return more;
  }

  /** Applies the conditions to the paths from one batch. */
  private final class BatchCallbacks implements TraversalCallbacks {
    private final Batch batch;
    private final PathConsumer consumer;
    private final Worker worker;

    BatchCallbacks(Batch batch, PathConsumer consumer, Worker worker) {
      this.batch = batch;
      this.consumer = consumer;
      this.worker = worker;
    }

    @Override
    public Hop hop(PathBatch parents) {
      return after(parents).from(parents, false, batch, worker);
    }

    @Override
    public Hop countedHop(PathBatch parents) {
      return after(parents).from(parents, true, batch, worker);
    }

    private FilteredHop after(PathBatch parents) {
      return hops.isEmpty()
          ? otherHops
          : hops.getOrDefault(parents.tree().depths()[parents.node(0)] + 1, otherHops);
    }

    @Override
    public @Nullable StepFilter startFilter() {
      PathCondition condition = startCondition;
      return condition == null
          ? null
          : (paths, passing) -> condition.select(batch, paths, passing, worker);
    }

    @Override
    public void prune(PathBatch paths) {
      if (prune != null) {
        int mark = worker.scratch().mark();
        int[] pruned = worker.scratch().ints(paths.count());
        int count = prune.select(batch, paths, pruned, worker);
        for (int index = 0; index < count; index++) {
          paths.tree().prune(paths.node(pruned[index]));
        }
        worker.scratch().release(mark);
      }
    }

    @Override
    public boolean accept(PathBatch paths) {
      return consumer.accept(paths);
    }
  }
}
