package dev.quiver.exec.graph;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.QueryLazy;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.Vertices;
import dev.quiver.graph.paths.LongPathReachability;
import dev.quiver.graph.paths.PathSearch;
import dev.quiver.graph.traversal.DistinctEndFilter;
import dev.quiver.graph.traversal.EdgeCounter;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.PathConsumer;
import dev.quiver.graph.traversal.PathCounter;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.TraversalCallbacks;
import dev.quiver.graph.traversal.TraversalOptions;
import dev.quiver.graph.traversal.TraversalSearch;
import dev.quiver.graph.traversal.TraversalTarget;
import dev.quiver.graph.traversal.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Traversal} compiled for one execution, with the operator of its input. Safe for many
 * threads.
 */
final class Traverser {
  /** Trying the last steps of paths backward takes time exponential in their number. */
  private static final int LONGEST_DETOUR = 64;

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

  /**
   * Where each vertex once is enough but a shortest path is not, the graph for a {@link
   * LongPathReachability}.
   */
  private final @Nullable QueryLazy<Optional<RestrictedGraph>> byDetours;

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
        target == null || plan.distinct() || walk.isGlobal() || plan.weighting() != null
            ? null
            : (target.beyond() == null
                    ? graph.adjacencySet()
                    : graph.graph().adjacencySet(target.beyond().directions()))
                .backward();
    unrestricted =
        prune == null && plan.conditions().isEmpty() && plan.vertexCollections().isEmpty();
    // Whether unique edges lead back to the start takes a search of its own if they go both ways.
    boolean hardReturn =
        walk.mayReturn()
            && walk.uniqueEdges()
            && plan.edges().isTwoWay()
            && (!unrestricted || plan.edges().isMixed());
    byFirstVisits = plan.distinct() && walk.minDepth() <= 1 && !hardReturn;
    byDetours =
        plan.distinct()
                && !byFirstVisits
                && walk.minDepth() <= LONGEST_DETOUR
                && walk.maxDepth() > walk.minDepth() + 1
                && prune == null
                && plan.vertexCollections().isEmpty()
                && plan.conditions().stream().allMatch(step -> step.restrictsGraph(plan.outputs()))
            ? RestrictedGraph.lazily(graph, plan.conditions(), compiler)
            : null;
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
    return plan.target() == null && step.readsOnlyItsElement(plan.outputs());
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
    return plan.target() == null && takesOneStep();
  }

  /**
   * Writes the number of paths from each row if those are just the edges to its target, or gives
   * false.
   */
  boolean countEdges(Batch batch, long[] counts, Worker worker) {
    if (!(plan.target() instanceof Traversal.Target target)
        || target.isHint()
        || !takesOneStep()
        || !target.id().isQuiet()
        || !plan.start().isQuiet()) {
      return false;
    }
    Vector[] values = ends.evaluate(batch, worker);
    int[] targets = graph.matchingIds(values[1], target, false, worker);
    for (int row = 0; row < batch.size(); row++) {
      if (targets[row] == OpenGraph.ANY_DANGLING) {
        return false;
      }
    }
    try (Workspace workspace = graph.workspace(worker)) {
      new EdgeCounter(graph.adjacencySet(), workspace)
          .count(starts(values[0], worker), targets, batch.size(), counts);
    }
    return true;
  }

  private boolean takesOneStep() {
    return unrestricted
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

  /** As {@link #starts}, without those that a condition forbids. */
  int[] admittedStarts(Batch batch, Worker worker) {
    return admitted(starts(batch, worker), batch, worker);
  }

  private int[] admitted(int[] starts, Batch batch, Worker worker) {
    if (startCondition == null) {
      return starts;
    }
    int[] admitted = Gather.repeat(Vertices.NONE, batch.size(), worker.scratch());
    try (Workspace workspace = graph.workspace(worker)) {
      PathTree roots = workspace.tree();
      int count = 0;
      for (int row = 0; row < batch.size(); row++) {
        count = starts[row] < 0 ? count : roots.addRoot(starts[row], row) + 1;
      }
      PathBatch passing = startCondition.retain(batch, PathBatch.range(roots, 0, count), worker);
      for (int index = 0; index < passing.count(); index++) {
        admitted[roots.origins()[passing.node(index)]] = roots.vertices()[passing.node(index)];
      }
    }
    return admitted;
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
      if (byFirstVisits
          && unrestricted
          && target.beyond() == null
          && IntStream.range(0, batch.size())
              .allMatch(
                  row -> starts[row] < 0 || (targets[row] >= 0 && targets[row] != starts[row]))) {
        return connect(starts, targets, batch.size(), consumer, worker);
      }
    }
    PathCounter tally =
        target == null && byDetours == null && !(plan.distinct() && plan.ordered())
            ? counter
            : null;
    try (Workspace workspace = graph.workspace(worker)) {
      TraversalTarget aimed = aim;
      Function<PathConsumer, TraversalSearch> searches =
          receiver ->
              new TraversalSearch(
                  walk,
                  graph.adjacencySet(),
                  new BatchCallbacks(batch, receiver, worker),
                  graph.weights(),
                  aimed,
                  tally,
                  worker.settings().batchSize(),
                  workspace,
                  new QueryGraphWorker(worker));
      if (!endsOnly && !byFirstVisits && (!plan.distinct() || tally != null)) {
        return searches.apply(results).run(starts, batch.size(), plan.ordered());
      }
      if (plan.distinct() && (plan.ordered() || !byFirstVisits)) {
        // Listing the paths keeps their order, and is as quick for as long as few lead to the same
        // vertex.
        boolean hasAlternative = byFirstVisits || byDetours != null;
        DistinctEndFilter firsts =
            new DistinctEndFilter(
                results, graph.adjacencySet().vertexCount(), hasAlternative, workspace);
        // The test mode that forces spilling takes the alternative on graphs of any size.
        if (!(worker.settings().forceSpilling() && hasAlternative && !plan.ordered())) {
          boolean more = searches.apply(firsts).run(starts, batch.size(), plan.ordered());
          if (!firsts.hasGivenUp()) {
            return more;
          }
        }
      }
      if (byDetours == null) {
        TraversalSearch search = searches.apply(results);
        return endsOnly
            ? search.reach(starts, batch.size())
            : search.firstVisits(starts, batch.size());
      }
      return byDetours.get(worker).orElse(null) instanceof RestrictedGraph allowed
          ? detours(
              admitted(starts, batch, worker),
              batch.size(),
              allowed.adjacencySet(),
              results,
              workspace,
              worker)
          : searches.apply(results).run(starts, batch.size(), false);
    }
  }

  private boolean detours(
      int[] starts,
      int count,
      AdjacencySet allowed,
      PathConsumer consumer,
      Workspace workspace,
      Worker worker) {
    LongPathReachability search =
        new LongPathReachability(allowed, walk, workspace, new QueryGraphWorker(worker));
    PathTree tree = workspace.tree();
    for (int row = 0; row < count; row++) {
      int[] found =
          starts[row] < 0 || starts[row] >= allowed.vertexCount()
              ? new int[0]
              : search.from(starts[row]);
      tree.clear();
      tree.addEnds(found, 0, found.length, walk.minDepth(), row);
      if (found.length > 0 && !consumer.accept(PathBatch.range(tree, 0, found.length))) {
        return false;
      }
    }
    return true;
  }

  /** Gives each row's target if it is within reach, by a search from both ends. */
  private boolean connect(
      int[] starts, int[] targets, int count, PathConsumer consumer, Worker worker) {
    try (Workspace workspace = graph.workspace(worker)) {
      PathTree arrivals = workspace.tree();
      int found =
          PathSearch.connect(
              graph.adjacencySet(),
              starts,
              targets,
              count,
              walk.maxDepth(),
              arrivals,
              workspace,
              new QueryGraphWorker(worker));
      return found == 0 || consumer.accept(PathBatch.range(arrivals, 0, found));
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
