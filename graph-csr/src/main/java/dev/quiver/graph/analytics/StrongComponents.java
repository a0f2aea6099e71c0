package dev.quiver.graph.analytics;

import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Csr;

/** Tarjan's algorithm, with a stack of its own in place of recursion. */
final class StrongComponents {
  /** The order of a vertex whose component is known, which can lower no other's link. */
  private static final int DONE = Integer.MAX_VALUE;

  private final Csr[] adjacencySet;
  private final int[] orders;
  private final int[] components;
  private final int[] open;
  private final int[] path;
  private final int[] lowLinks;
  private final int[] csrAt;
  private final long[] restAt;
  private int openCount;
  private int depth = -1;
  private int visited;

  private StrongComponents(AlgorithmInput input) {
    adjacencySet = input.graph().adjacencySet(Direction.OUTBOUND).forward();
    orders = input.ints();
    components = input.ints();
    open = input.ints();
    path = input.ints();
    lowLinks = input.ints();
    csrAt = input.ints();
    restAt = input.longs();
  }

  /** A vertex of each vertex's component. */
  static int[] run(AlgorithmInput input) {
    StrongComponents search = new StrongComponents(input);
    int steps = 0;
    for (int vertex : input.vertices()) {
      if (search.orders[vertex] == 0) {
        search.enter(vertex);
      }
      while (search.depth >= 0) {
        input.tick(steps++);
        search.step();
      }
    }
    return search.components;
  }

  private void enter(int vertex) {
    orders[vertex] = ++visited;
    open[openCount++] = vertex;
    path[++depth] = vertex;
    lowLinks[depth] = visited;
    csrAt[depth] = -1;
    restAt[depth] = 0;
  }

  private void step() {
    long rest = restAt[depth];
    for (int position = Csr.start(rest); position < Csr.end(rest); position++) {
      int next = adjacencySet[csrAt[depth]].neighbour(position);
      if (orders[next] == 0) {
        restAt[depth] += position + 1 - Csr.start(rest);
        enter(next);
        return;
      }
      lowLinks[depth] = Math.min(lowLinks[depth], orders[next]);
    }
    if (++csrAt[depth] < adjacencySet.length) {
      restAt[depth] = adjacencySet[csrAt[depth]].run(path[depth]);
    } else {
      leave();
    }
  }

  private void leave() {
    int vertex = path[depth];
    int lowLink = lowLinks[depth--];
    if (lowLink < orders[vertex]) {
      lowLinks[depth] = Math.min(lowLinks[depth], lowLink);
      return;
    }
    while (orders[vertex] != DONE) {
      int member = open[--openCount];
      orders[member] = DONE;
      components[member] = vertex;
    }
  }
}
