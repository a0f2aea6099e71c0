package dev.quiver.exec.graph;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.StepIndex;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.EdgeRows;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.store.index.IndexCandidates;
import dev.quiver.store.index.IndexSearch;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A {@link StepIndex} compiled for one execution. Safe for many threads. */
final class VertexCentricIndexScan {
  /** After a search that found too many edges, this many times as many are tested without one. */
  private static final int PENALTY = 8;

  private final StepIndex plan;
  private final OpenGraph graph;
  private final EdgeRows rows;
  private final PathColumns columns;
  private final Projection arguments;
  private final AtomicLong penalty = new AtomicLong();
  private volatile IndexSearch.@Nullable Finder finder;

  VertexCentricIndexScan(
      StepIndex plan, BatchLayout input, OpenGraph graph, OperatorCompiler compiler) {
    this.plan = plan;
    this.graph = graph;
    rows = graph.graph().rows(plan.collection());
    Set<Variable> read = new HashSet<>();
    read.addAll(Expression.variablesOf(plan.arguments()));
    columns = new PathColumns(input, plan.parts(), read, graph);
    arguments = Projection.compile(plan.arguments(), columns.layout(), compiler);
  }

  /** The place of its CSR among those that the traversal follows. */
  int number() {
    Csr csr =
        graph
            .graph()
            .adjacencySet(new TreeMap<>(Map.of(plan.collection(), plan.direction())))
            .forward()[0];
    return List.of(graph.adjacencySet().forward()).indexOf(csr);
  }

  /** The least that a step from a vertex with so many edges costs, in tested edges. */
  int leastCost(int degree) {
    return Math.min(degree, plan.searchCost());
  }

  boolean suits(int degree) {
    return degree > (plan.hinted() ? 0 : plan.searchCost());
  }

  /**
   * The ascending positions in the run of the one parent that the index finds; null where testing
   * them all is cheaper.
   */
  int @Nullable [] positions(PathBatch parent, Csr csr, long run, Batch input, Worker worker) {
    int degree = Csr.end(run) - Csr.start(run);
    if (penalty.get() > 0) {
      penalty.addAndGet(-degree);
      return null;
    }
    IndexCandidates found = search(parent, input, worker);
    int count = found.settle();
    worker.query().statistics().add(QueryStatistics.Counter.SCANNED_INDEX, count);
    if (!plan.hinted() && count > degree / StepIndex.EDGE_COST) {
      penalty.addAndGet((long) PENALTY * count - degree);
      return null;
    }
    return place(found.rows(), count, csr, run, worker);
  }

  private IndexCandidates search(PathBatch parent, Batch input, Worker worker) {
    worker.checkCancelled();
    Scratch scratch = worker.scratch();
    int mark = scratch.mark();
    Vector[] vectors = arguments.evaluate(columns.build(input, parent, scratch), worker);
    Value[] values = new Value[vectors.length];
    Arrays.setAll(values, index -> vectors[index].get(0));
    scratch.release(mark);
    IndexCandidates found = new IndexCandidates(rows.collection(), null, worker::checkCancelled);
    finder(worker).find(Arrays.asList(values), found);
    return found;
  }

  /** Opening may have to build the index's data, which a search that meets no hub never needs. */
  private IndexSearch.Finder finder(Worker worker) {
    IndexSearch.Finder open = finder;
    if (open == null) {
      open = plan.search().open(rows.collection(), worker::checkCancelled);
      finder = open;
    }
    return open;
  }

  /** An index may give edges of other vertices too, which the run lacks. */
  private int[] place(int[] found, int count, Csr csr, long run, Worker worker) {
    Scratch scratch = worker.scratch();
    int[] positions = new int[count];
    int placed = 0;
    for (int first = 0; first < count; first += worker.settings().batchSize()) {
      worker.checkCancelled();
      int size = Math.min(worker.settings().batchSize(), count - first);
      int mark = scratch.mark();
      int[] some = scratch.ints(size);
      System.arraycopy(found, first, some, 0, size);
      int[] neighbours =
          graph
              .vertices()
              .idsOf(
                  new ReferenceVector(rows.collection().documents(), some, false, size)
                      .attribute(plan.direction() == Direction.OUTBOUND ? "_to" : "_from"),
                  false,
                  scratch);
      for (int index = 0; index < size; index++) {
        positions[placed] = rows.position(csr, run, neighbours[index], some[index]);
        placed += positions[placed] < 0 ? 0 : 1;
      }
      scratch.release(mark);
    }
    Arrays.sort(positions, 0, placed);
    return placed == count ? positions : Arrays.copyOf(positions, placed);
  }
}
