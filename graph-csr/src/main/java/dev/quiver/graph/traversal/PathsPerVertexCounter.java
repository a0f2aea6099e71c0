package dev.quiver.graph.traversal;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts paths by the vertex where they end. Paths that are one step short are counted by their
 * vertex too, so that each vertex's edges are followed once, however many paths lead to it.
 */
public final class PathsPerVertexCounter implements PathCounter, PathConsumer {
  private static final int WORDS_PER_TASK = 64;

  /**
   * A step into a set costs about as much as clearing and reading the counts of this many vertices.
   */
  private static final int VERTICES_PER_STEP = 8;

  private final Counts passing;
  private final Counts ending;
  private final Workspace workspace;
  private TraversalCallbacks.Hop lastHop = new TraversalCallbacks.Hop(new Csr[0], null, null, null);
  private long[] weights = new long[0];

  /** A count for each vertex of a set. */
  public record Counts(VertexSet vertices, long[] counts) {
    void add(int vertex, long count) {
      counts[vertex] = vertices.add(vertex) ? count : counts[vertex] + count;
    }
  }

  /** No path may end at an isolated vertex. */
  public PathsPerVertexCounter(Workspace workspace) {
    this.workspace = workspace;
    passing = new Counts(workspace.set(), workspace.longs());
    ending = new Counts(workspace.set(), workspace.longs());
  }

  /** Sets how many times the paths of each origin count, for the search to come. */
  public void weigh(long[] byOrigin) {
    weights = byOrigin;
  }

  @Override
  public boolean accept(PathBatch paths) {
    for (int index = 0; index < paths.count(); index++) {
      int node = paths.node(index);
      ending.add(paths.tree().vertices[node], weights[paths.tree().origins[node]]);
    }
    return true;
  }

  @Override
  public void addRuns(int origin, int vertex, TraversalCallbacks.Hop hop) {
    lastHop = hop;
    passing.add(vertex, weights[origin]);
  }

  @Override
  public void addEnds(int origin, int[] vertices, int from, int end) {
    for (int index = from; index < end; index++) {
      ending.add(vertices[index], weights[origin]);
    }
  }

  @Override
  public void subtract(int origin, int end) {
    ending.add(end, -weights[origin]);
  }

  /** Takes the last step. Some of the counts may be zero. */
  public Counts finish(int vertexCount, GraphWorker work) {
    VertexSet sources = passing.vertices();
    long steps = 0;
    for (int index = 0;
        index < sources.size() && steps < (long) vertexCount * work.threads();
        index++) {
      steps += Csr.degree(lastHop.adjacencySet(), sources.get(index));
    }
    if (steps <= vertexCount / VERTICES_PER_STEP) {
      for (int index = 0; index < sources.size(); index++) {
        spread(sources.get(index));
      }
    } else {
      spreadAll(vertexCount, steps, work);
    }
    return ending;
  }

  private void spread(int vertex) {
    for (Csr csr : lastHop.adjacencySet()) {
      long run = csr.run(vertex);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        if (lastHop.admits(csr.neighbour(position))) {
          ending.add(csr.neighbour(position), passing.counts()[vertex]);
        }
      }
    }
  }

  /** With so many steps, clearing an array for each thread costs less than a test at each step. */
  private void spreadAll(int vertexCount, long steps, GraphWorker work) {
    long[] bits = passing.vertices().bits;
    long[][] sums = new long[Math.clamp(2 * steps / vertexCount, 1, work.threads())][];
    Arrays.setAll(sums, _ -> workspace.longs());
    AtomicInteger next = new AtomicInteger();
    work.parallel(
        sums.length,
        (index, thread) -> {
          Arrays.fill(sums[index], 0, vertexCount, 0);
          // In the order of their ids, the vertices' runs lie one after another.
          for (int first = next.getAndAdd(WORDS_PER_TASK);
              first < bits.length;
              first = next.getAndAdd(WORDS_PER_TASK)) {
            thread.checkCancelled();
            spreadWords(bits, first, Math.min(bits.length, first + WORDS_PER_TASK), sums[index]);
          }
        });
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      long sum = 0;
      for (long[] part : sums) {
        sum += part[vertex];
      }
      if (sum != 0 && lastHop.admits(vertex)) {
        ending.add(vertex, sum);
      }
    }
  }

  private void spreadWords(long[] bits, int first, int end, long[] sums) {
    for (int word = first; word < end; word++) {
      for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
        int vertex = word << 6 | Long.numberOfTrailingZeros(rest);
        long count = passing.counts()[vertex];
        for (Csr csr : lastHop.adjacencySet()) {
          long run = csr.run(vertex);
          for (int position = Csr.start(run); position < Csr.end(run); position++) {
            sums[csr.neighbour(position)] += count;
          }
        }
      }
    }
  }
}
