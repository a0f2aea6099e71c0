package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Finds the vertices at each distance from a start with a bitmap, keeping no paths. While the
 * frontier is small, its edges are followed. Once it is large, each vertex not yet reached looks
 * for a reached predecessor instead, and most find one at their first edges (Beamer's
 * direction-optimizing search).
 */
public final class DirectionOptimizingBfs {
  /** A vertex's search for a predecessor costs about as much as following this many edges. */
  private static final int PULL_COST = 4;

  /** Pulling pays only where the frontier has at least this share of the edges left. */
  private static final int PULL_SHARE = 10;

  private static final int WORDS_PER_TASK = 512;

  /** Fewer edges are followed sooner than other threads could start. */
  private static final int PARALLEL_EDGES = 1 << 17;

  private static final int VERTICES_PER_TASK = 1024;
  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

  private final AdjacencySet adjacencySet;
  private final TraversalOptions walk;
  private final VertexSet reached;
  private final GraphWorker work;
  private final @Nullable CycleDetector cycles;

  /** Takes some of the vertices at one distance. */
  @FunctionalInterface
  public interface Consumer {
    /** Gives false if no more are wanted. */
    boolean accept(int[] vertices, int from, int end, int depth);
  }

  /**
   * Gives each vertex once, if its distance is within the walk's depths. Unless the walk's vertices
   * are unique, the start also counts as reached by a cycle through it; its least depth must then
   * be 0 or 1, and if its edges are unique, either all CSRs or none must go both ways.
   */
  public DirectionOptimizingBfs(
      AdjacencySet adjacencySet, TraversalOptions walk, Workspace workspace, GraphWorker work) {
    this.adjacencySet = adjacencySet;
    this.walk = walk;
    this.work = work;
    reached = workspace.set();
    cycles =
        walk.mayReturn() && walk.uniqueEdges() && adjacencySet.twoWay()
            ? new CycleDetector(adjacencySet, workspace, work)
            : null;
  }

  public boolean run(int start, Consumer consumer) {
    if (walk.minDepth() == 0 && !consumer.accept(new int[] {start}, 0, 1, 0)) {
      return false;
    }
    if (start >= adjacencySet.vertexCount()) {
      return true;
    }
    reached.clear();
    reached.add(start);
    long unexplored = adjacencySet.size();
    int frontier = 0;
    int expanded = 0;
    for (int depth = 0; depth < walk.maxDepth() && frontier < reached.size; depth++) {
      expanded = reached.size;
      long edges = 0;
      for (int index = frontier; index < expanded; index++) {
        edges += Csr.degree(adjacencySet.forward(), reached.members[index]);
      }
      if (edges > unexplored / PULL_SHARE
          && edges > (long) PULL_COST * (adjacencySet.vertexCount() - expanded)) {
        pull();
      } else if (work.threads() > 1
          && edges > Math.max(PARALLEL_EDGES, adjacencySet.vertexCount() / 8)) {
        pushInParallel(frontier, expanded);
      } else {
        push(frontier, expanded);
      }
      unexplored -= edges;
      frontier = expanded;
      if (depth + 1 >= walk.minDepth()
          && frontier < reached.size
          && !consumer.accept(reached.members, frontier, reached.size, depth + 1)) {
        return false;
      }
    }
    boolean returns =
        walk.mayReturn()
            && (cycles == null
                ? leadsBack(start, expanded)
                : cycles.passThrough(start, walk.maxDepth()));
    return !returns || consumer.accept(new int[] {start}, 0, 1, walk.maxDepth());
  }

  private void push(int from, int end) {
    for (int index = from; index < end; index++) {
      if ((index & 1023) == 0) {
        work.checkCancelled();
      }
      for (Csr csr : adjacencySet.forward()) {
        reached.addNeighbours(csr, csr.run(reached.members[index]));
      }
    }
  }

  /**
   * A reached predecessor is in the frontier, or else the vertex would have been reached before.
   */
  private void pull() {
    long[] found = new long[Bits.words(adjacencySet.vertexCount())];
    work.inStretches(
        found.length,
        WORDS_PER_TASK,
        (from, end, _) -> {
          for (Csr csr : adjacencySet.backward()) {
            pull(csr, reached.bits, found, from, end);
          }
        });
    add(found);
  }

  private void pushInParallel(int first, int last) {
    long[] found = new long[Bits.words(adjacencySet.vertexCount())];
    work.inStretches(
        last - first,
        VERTICES_PER_TASK,
        (from, end, _) -> {
          for (Csr csr : adjacencySet.forward()) {
            for (int index = first + from; index < first + end; index++) {
              mark(csr, csr.run(reached.members[index]), found);
            }
          }
        });
    add(found);
  }

  private void mark(Csr csr, long run, long[] found) {
    for (int position = Csr.start(run); position < Csr.end(run); position++) {
      int vertex = csr.neighbour(position);
      if (((reached.bits[vertex >>> 6] | found[vertex >>> 6]) & 1L << vertex) == 0) {
        long _ = (long) WORDS.getAndBitwiseOr(found, vertex >>> 6, 1L << vertex);
      }
    }
  }

  private void add(long[] found) {
    reached.makeRoom(Bits.count(found, adjacencySet.vertexCount()));
    int[] members = reached.members;
    int size = reached.size;
    for (int word = 0; word < found.length; word++) {
      reached.bits[word] |= found[word];
      for (long bits = found[word]; bits != 0; bits &= bits - 1) {
        members[size++] = word << 6 | Long.numberOfTrailingZeros(bits);
      }
    }
    reached.size = size;
  }

  private static void pull(Csr csr, long[] reached, long[] found, int from, int end) {
    for (int word = from; word < end; word++) {
      for (long open = ~(reached[word] | found[word]); open != 0; open &= open - 1) {
        long run = csr.run(word << 6 | Long.numberOfTrailingZeros(open));
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          if (Bits.get(reached, csr.neighbour(position))) {
            found[word] |= Long.lowestOneBit(open);
            break;
          }
        }
      }
    }
  }

  /** Whether one of the first {@code count} vertices reached has an edge to the start. */
  private boolean leadsBack(int start, int count) {
    while (reached.size > count) {
      reached.removeLast();
    }
    for (Csr csr : adjacencySet.backward()) {
      long run = csr.run(start);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        if (reached.contains(csr.neighbour(position))) {
          return true;
        }
      }
    }
    return false;
  }
}
