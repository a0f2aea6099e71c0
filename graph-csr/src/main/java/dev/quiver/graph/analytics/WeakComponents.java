package dev.quiver.graph.analytics;

import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Csr;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Components by a union-find that threads share without locks. A root is only ever hung under a
 * lower one. After each vertex's first edges most are in one component, whose other edges are then
 * skipped (Sutton's Afforest).
 */
final class WeakComponents {
  private static final VarHandle ENTRY = MethodHandles.arrayElementVarHandle(int[].class);
  private static final int FIRST_EDGES = 2;
  private static final int SAMPLES = 63;

  private WeakComponents() {}

  /** The lowest vertex of each vertex's component. */
  static int[] run(AlgorithmInput input) {
    int[] parents = input.ints();
    Arrays.setAll(parents, vertex -> vertex);
    Csr[] adjacencySet = input.graph().adjacencySet(Direction.ANY).forward();
    List<int[]> shared = input.perThread(() -> parents);
    input.forEachVertex(shared, (_, vertex) -> link(parents, adjacencySet, vertex, FIRST_EDGES));
    int giant = commonRoot(parents, input.vertices());
    input.forEachVertex(
        shared,
        (_, vertex) -> {
          if (root(parents, vertex) != root(parents, giant)) {
            link(parents, adjacencySet, vertex, Integer.MAX_VALUE);
          }
        });
    for (int vertex : input.vertices()) {
      parents[vertex] = parents[parents[vertex]];
    }
    return parents;
  }

  /** The median root of a sample, which is that of any component with most of the vertices. */
  private static int commonRoot(int[] parents, int[] vertices) {
    return vertices.length == 0
        ? 0
        : new SplittableRandom(0)
            .ints(SAMPLES, 0, vertices.length)
            .map(place -> root(parents, vertices[place]))
            .sorted()
            .toArray()[SAMPLES / 2];
  }

  private static void link(int[] parents, Csr[] adjacencySet, int vertex, int most) {
    for (Csr csr : adjacencySet) {
      long run = csr.run(vertex);
      int count = Math.min(most, Csr.end(run) - Csr.start(run));
      for (int index = 0; index < count; index++) {
        unite(parents, vertex, csr.neighbour(Csr.start(run) + index));
      }
    }
  }

  private static void unite(int[] parents, int one, int other) {
    int first = one;
    int second = other;
    do {
      first = root(parents, first);
      second = root(parents, second);
    } while (first != second
        && !ENTRY.compareAndSet(
            parents, Math.max(first, second), Math.max(first, second), Math.min(first, second)));
  }

  /** Halves the path as it goes. A write that races with another still points to an ancestor. */
  private static int root(int[] parents, int vertex) {
    int node = vertex;
    for (int parent = (int) ENTRY.getAcquire(parents, node);
        parent != node;
        parent = (int) ENTRY.getAcquire(parents, node)) {
      int grandparent = parents[parent];
      if (grandparent != parent) {
        parents[node] = grandparent;
      }
      node = grandparent;
    }
    return node;
  }
}
