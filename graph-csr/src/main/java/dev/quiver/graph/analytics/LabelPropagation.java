package dev.quiver.graph.analytics;

import dev.quiver.graph.Direction;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;
import java.util.List;

/**
 * Communities by label propagation. In each round every vertex takes, at the same time, the label
 * that most of its edges lead to; its own counts once, and ties go to the lowest. So the result is
 * repeatable.
 */
final class LabelPropagation {
  private final Csr[] adjacencySet;
  private final int[] votes;
  private final int[] candidates;

  private LabelPropagation(AlgorithmInput input) {
    adjacencySet = input.graph().adjacencySet(Direction.ANY).forward();
    votes = input.ints();
    candidates = input.ints();
  }

  static int[] run(AlgorithmInput input, int rounds) {
    int[][] labels = {input.ints(), input.ints()};
    Arrays.setAll(labels[0], vertex -> vertex);
    Arrays.setAll(labels[1], vertex -> vertex);
    List<LabelPropagation> threads = input.perThread(() -> new LabelPropagation(input));
    for (int round = 0; round < rounds; round++) {
      int[] before = labels[round & 1];
      int[] after = labels[~round & 1];
      input.forEachVertex(
          threads, (thread, vertex) -> after[vertex] = thread.elect(vertex, before));
      if (Arrays.equals(before, after)) {
        break;
      }
    }
    return labels[rounds & 1];
  }

  private int elect(int vertex, int[] labels) {
    int count = 1;
    candidates[0] = labels[vertex];
    votes[labels[vertex]] = 1;
    for (Csr csr : adjacencySet) {
      long run = csr.run(vertex);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int label = labels[csr.neighbour(position)];
        if (votes[label]++ == 0) {
          candidates[count++] = label;
        }
      }
    }
    long best = 0;
    for (int index = 0; index < count; index++) {
      int label = candidates[index];
      best = Math.max(best, (long) votes[label] << 32 | (Integer.MAX_VALUE - label));
      votes[label] = 0;
    }
    return Integer.MAX_VALUE - (int) best;
  }
}
