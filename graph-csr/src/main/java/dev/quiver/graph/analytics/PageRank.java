package dev.quiver.graph.analytics;

import dev.quiver.core.vector.Vector;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import java.util.List;

/**
 * PageRank by power iteration. Each vertex pulls from its predecessors, so threads share nothing
 * that they write. Vertices without outgoing edges spread their rank over all, and the ranks sum to
 * 1.
 */
final class PageRank {
  private static final int VERTICES_PER_TASK = 4096;

  private final int[] vertices;
  private final AdjacencySet adjacencySet;
  private final double damping;
  private final double[] ranks;

  private PageRank(AlgorithmInput input, AlgorithmOptions options) {
    vertices = input.vertices();
    adjacencySet = input.graph().adjacencySet(options.direction());
    damping = options.number("damping", 0.85, 1);
    ranks = input.doubles();
  }

  static List<Vector> run(AlgorithmInput input, AlgorithmOptions options) {
    PageRank state = new PageRank(input, options);
    state.iterate(
        input, options.iterations(100), options.number("tolerance", 1e-9, Double.MAX_VALUE));
    return List.of(input.numbers(vertex -> state.ranks[vertex]));
  }

  private void iterate(AlgorithmInput input, int iterations, double tolerance) {
    double[] shares = input.doubles();
    Arrays.fill(ranks, 1.0 / vertices.length);
    // Sums are taken task by task, so that they do not depend on the number of threads.
    double[] parts = new double[Math.ceilDiv(vertices.length, VERTICES_PER_TASK)];
    for (int iteration = 0; iteration < iterations; iteration++) {
      input
          .work()
          .inStretches(
              vertices.length,
              VERTICES_PER_TASK,
              (from, end, _) -> parts[from / VERTICES_PER_TASK] = share(from, end, shares));
      double base = (1 - damping + damping * Arrays.stream(parts).sum()) / vertices.length;
      input
          .work()
          .inStretches(
              vertices.length,
              VERTICES_PER_TASK,
              (from, end, _) -> parts[from / VERTICES_PER_TASK] = pull(from, end, shares, base));
      if (parts.length == 0 || Arrays.stream(parts).sum() < tolerance) {
        return;
      }
    }
  }

  /** Works out what each edge carries, and gives the rank that has no edge to leave by. */
  private double share(int from, int end, double[] shares) {
    double stranded = 0;
    for (int place = from; place < end; place++) {
      int vertex = vertices[place];
      long degree = Csr.degree(adjacencySet.forward(), vertex);
      shares[vertex] = ranks[vertex] / (double) Math.max(1, degree);
      stranded += ranks[vertex] * (double) ((degree - 1) >>> 63);
    }
    return stranded;
  }

  /** Gives the sum of the changes. */
  private double pull(int from, int end, double[] shares, double base) {
    double change = 0;
    for (int place = from; place < end; place++) {
      int vertex = vertices[place];
      double sum = 0;
      for (Csr csr : adjacencySet.backward()) {
        long run = csr.run(vertex);
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          sum += shares[csr.neighbour(position)];
        }
      }
      double rank = base + damping * sum;
      change += Math.abs(rank - ranks[vertex]);
      ranks[vertex] = rank;
    }
    return change;
  }
}
