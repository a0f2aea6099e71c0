package dev.quiver.graph.analytics;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.Direction;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Snapshot;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What an algorithm works on.
 *
 * @param vertices the ids in use, ascending; every vertex with an edge is among them
 * @param size one more than the highest id, and at least the graph's count of them
 */
record AlgorithmInput(
    Graph graph, int[] vertices, int size, MemoryBudget memory, GraphWorker work) {
  private static final int VERTICES_PER_TASK = 2048;

  /**
   * The graph of a name or an array of names. Its vertices are the ends of its edges, and all
   * documents of the collections that edges or its definition name.
   */
  static AlgorithmInput of(Snapshot snapshot, Value source, MemoryBudget memory, GraphWorker work) {
    GraphDefinition definition =
        source instanceof StringValue(String name) ? snapshot.findGraph(name) : null;
    Graph graph =
        Graph.of(
            snapshot,
            definition == null ? Algorithm.collectionNames(source) : definition.edgeCollections(),
            work);
    Set<String> collections =
        new TreeSet<>(definition == null ? List.of() : definition.vertexCollections());
    Csr[] adjacencySet = graph.adjacencySet(Direction.ANY).forward();
    BitSet ids = new BitSet();
    String last = null;
    for (int id = 0; id < graph.vertices().count(); id++) {
      if (Csr.degree(adjacencySet, id) > 0) {
        ids.set(id);
        if (!graph.vertices().collectionOf(id).equals(last)) {
          last = graph.vertices().collectionOf(id);
          collections.add(last);
        }
      }
    }
    collections.stream()
        .map(snapshot::findCollection)
        .filter(Objects::nonNull)
        .forEach(collection -> graph.vertices().addAll(collection, ids));
    memory.reserve((long) ids.cardinality() * Integer.BYTES, "a graph algorithm");
    return new AlgorithmInput(
        graph,
        ids.stream().toArray(),
        Math.max(ids.length(), graph.vertices().count()),
        memory,
        work);
  }

  int[] ints(long length) {
    memory.reserve(length * Integer.BYTES, "a graph algorithm");
    return new int[Math.toIntExact(length)];
  }

  /** An entry for each id. */
  int[] ints() {
    return ints(size);
  }

  long[] longs() {
    memory.reserve((long) size * Long.BYTES, "a graph algorithm");
    return new long[size];
  }

  double[] doubles() {
    memory.reserve((long) size * Double.BYTES, "a graph algorithm");
    return new double[size];
  }

  /** Work on one vertex, with state that belongs to the thread. */
  @FunctionalInterface
  interface Visit<S> {
    void accept(S state, int vertex);
  }

  /** Visits each vertex on one of the threads, and gives the threads' states. */
  <S> List<S> forEachVertex(List<S> states, Visit<S> visit) {
    AtomicInteger next = new AtomicInteger();
    work.parallel(
        states.size(),
        (index, thread) -> {
          for (long from = (long) next.getAndIncrement() * VERTICES_PER_TASK;
              from < vertices.length;
              from = (long) next.getAndIncrement() * VERTICES_PER_TASK) {
            thread.checkCancelled();
            for (int place = (int) from;
                place < Math.min(vertices.length, from + VERTICES_PER_TASK);
                place++) {
              visit.accept(states.get(index), vertices[place]);
            }
          }
        });
    return states;
  }

  /** A state for each thread that is worth starting. */
  <S> List<S> perThread(Supplier<S> maker) {
    return Stream.generate(maker)
        .limit(Math.clamp(vertices.length / VERTICES_PER_TASK, 1, work.threads()))
        .toList();
  }

  /** Checks for cancellation once in many steps. */
  void tick(int step) {
    if ((step & 1023) == 0) {
      work.checkCancelled();
    }
  }

  Vector integers(IntToLongFunction valueOfId) {
    long[] values = longs();
    for (int place = 0; place < vertices.length; place++) {
      values[place] = valueOfId.applyAsLong(vertices[place]);
    }
    return new LongVector(values, null, vertices.length);
  }

  /** A value that is not finite becomes null. */
  Vector numbers(IntToDoubleFunction valueOfId) {
    double[] values = doubles();
    long[] validity = Bits.ones(vertices.length, Scratch.HEAP);
    for (int place = 0; place < vertices.length; place++) {
      values[place] = valueOfId.applyAsDouble(vertices[place]);
      if (!Double.isFinite(values[place])) {
        values[place] = 0;
        Bits.clear(validity, place);
      }
    }
    return new DoubleVector(
        values,
        Bits.count(validity, vertices.length) == vertices.length ? null : validity,
        vertices.length);
  }

  /** Numbers groups from 0 by their first vertices, and gives each vertex's group and its size. */
  List<Vector> groups(int[] labels) {
    int[] sizes = ints();
    int[] numbers = ints();
    int count = 0;
    for (int vertex : vertices) {
      if (sizes[labels[vertex]]++ == 0) {
        numbers[labels[vertex]] = count++;
      }
    }
    return List.of(
        integers(vertex -> numbers[labels[vertex]]), integers(vertex -> sizes[labels[vertex]]));
  }
}
