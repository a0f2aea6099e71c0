package dev.quiver.exec.graph;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.plan.Weighting;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.graph.adjacency.Vertices;
import dev.quiver.graph.traversal.Workspace;
import org.jspecify.annotations.Nullable;

/** The graph that one operator searches. Safe for many threads. */
record OpenGraph(Graph graph, AdjacencySet adjacencySet, @Nullable EdgeWeights weights) {
  /**
   * A target that dangling vertices match, whose {@code _id} reads as null. A hint of it allows any
   * step.
   */
  static final int ANY_DANGLING = Vertices.INVALID;

  /** Opens it before any pipeline runs, so that all threads are free to build adjacency. */
  static OpenGraph of(EdgeSelection edges, @Nullable Weighting weighting, QueryContext query) {
    try (Worker worker = new Worker(query)) {
      GraphWorker work = new QueryGraphWorker(worker);
      Graph graph = Graph.of(query.snapshot(), edges.collections(), work);
      return new OpenGraph(
          graph,
          graph.adjacencySet(edges.directions()),
          weighting == null
              ? null
              : graph.edges().weights(weighting.path(), weighting.fallback(), work));
    }
  }

  Vertices vertices() {
    return graph.vertices();
  }

  Workspace workspace(Worker worker) {
    return Workspace.borrow(adjacencySet.vertexCount(), worker.query().memory());
  }

  /**
   * The ids at which traversals start; negative where there is nothing to search.
   *
   * @param mayStay whether a path of no edges counts, which any id has, even without a document
   */
  int[] traversalStartIds(Vector values, boolean mayStay, Worker worker) {
    int[] ids = ids(values, mayStay, "a traversal", worker);
    for (int row = 0; mayStay && row < values.size(); row++) {
      if (ids[row] == Vertices.NONE) {
        ids[row] = vertices().unknown();
      }
    }
    return ids;
  }

  /** The ids at which path searches start; negative where there is nothing to search. */
  int[] startIds(Vector values, String clause, Worker worker) {
    return searchIds(values, adjacencySet.forward(), clause, worker);
  }

  /** The ids at which path searches end. */
  int[] endIds(Vector values, String clause, Worker worker) {
    return searchIds(values, adjacencySet.backward(), clause, worker);
  }

  private int[] searchIds(Vector values, Csr[] onward, String clause, Worker worker) {
    int[] ids = ids(values, true, clause, worker);
    for (int row = 0; row < values.size(); row++) {
      if (ids[row] >= 0 && vertices().isDangling(ids[row]) && Csr.degree(onward, ids[row]) == 0) {
        // To a path search, a missing document is a vertex only through its edges.
        ids[row] = Vertices.NONE;
      }
    }
    return ids;
  }

  /** Gives warning 1202 if the vertex, whose document is wanted, has none. */
  void warnIfMissing(int id, Worker worker) {
    if (id >= 0 && vertices().isDangling(id) && worker.query().takesWarnings()) {
      worker.warn(
          ErrorCode.DOCUMENT_NOT_FOUND,
          id < vertices().count()
              ? "vertex '"
                  + Casts.toText(vertices().names(new int[] {id}, 1).get(0))
                  + "' not found"
              : "the start vertex of a traversal was not found");
    }
  }

  private int[] ids(Vector values, boolean mayStay, String clause, Worker worker) {
    int[] ids = vertices().idsOf(values, mayStay, worker.scratch());
    for (int row = 0; row < values.size(); row++) {
      if (ids[row] == Vertices.INVALID) {
        worker.warn(
            ErrorCode.BAD_PARAMETER,
            "invalid input for " + clause + ": only id strings or objects with _id are allowed");
      }
    }
    return ids;
  }

  /** For each value, the vertex that an edge would name by it, or none. */
  int[] namedIds(Vector values, Scratch scratch) {
    boolean names =
        values instanceof ReferenceVector references && vertices().holdsNames(references.column());
    Vector read = names ? values : Vectors.read(values, scratch);
    int[] ids = vertices().idsOf(read, false, scratch);
    boolean strings = names || read instanceof StringVector;
    for (int row = 0; row < read.size(); row++) {
      if (ids[row] < 0 || !(strings || read.get(row) instanceof StringValue)) {
        ids[row] = Vertices.NONE;
      }
    }
    return ids;
  }

  /** For each value, the vertex that matches it: an id, none or {@link #ANY_DANGLING}. */
  int[] matchingIds(Vector values, Traversal.Target target, boolean mayStay, Worker worker) {
    Scratch scratch = worker.scratch();
    return switch (target.match()) {
      case ATTRIBUTE -> sameDocuments(values, target.attribute(), worker);
      case ID -> idsOfDocuments(values, mayStay, scratch);
      case NAME -> namedIds(values, scratch);
      case KEY -> vertices().idsOfKeys(values, scratch);
      case START ->
          vertices().mayDangle()
              ? Gather.repeat(ANY_DANGLING, values.size(), scratch)
              : vertices().idsOf(values, false, scratch);
    };
  }

  private int[] sameDocuments(Vector documents, String attribute, Worker worker) {
    int[] ids = vertices().idsOf(documents, false, worker.scratch());
    boolean unique = vertices().areIdentifiedBy(attribute, new QueryGraphWorker(worker));
    for (int row = 0; row < documents.size(); row++) {
      ids[row] = unique && ids[row] >= 0 ? ids[row] : ANY_DANGLING;
    }
    return ids;
  }

  private int[] idsOfDocuments(Vector values, boolean mayStay, Scratch scratch) {
    if (values instanceof ReferenceVector references && vertices().holdsIds(references.column())) {
      return vertices().idsOf(values, mayStay, scratch);
    }
    Vector read = Vectors.read(values, scratch);
    int[] ids = vertices().idsOf(read, mayStay, scratch);
    for (int row = 0; row < read.size(); row++) {
      ValueType type =
          read instanceof StringVector strings && !strings.isNull(row)
              ? ValueType.STRING
              : read.get(row).type();
      if (type == ValueType.NULL) {
        ids[row] = ANY_DANGLING;
      } else if (type != ValueType.STRING || ids[row] < 0 || vertices().isDangling(ids[row])) {
        ids[row] = Vertices.NONE;
      }
    }
    return ids;
  }
}
