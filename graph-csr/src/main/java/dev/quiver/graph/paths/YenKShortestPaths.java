package dev.quiver.graph.paths;

import dev.quiver.graph.adjacency.EdgeWeights;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Simple paths by ascending weight, by Yen's algorithm. As Lawler showed, a path need only be
 * varied from where it left its forerunner, and then no path is found twice.
 */
final class YenKShortestPaths {
  private final ShortestPathFinder finder;
  private final @Nullable EdgeWeights weights;
  private final Workspace workspace;
  private final VertexSet passed;
  private long charged;

  /**
   * The best path that shares its first {@code fork} steps with its forerunner and then avoids some
   * edges.
   */
  private record Candidate(FoundPath route, double weight, int fork, int[] avoided, long number) {}

  YenKShortestPaths(ShortestPathFinder finder, @Nullable EdgeWeights weights, Workspace workspace) {
    this.finder = finder;
    this.weights = weights;
    this.workspace = workspace;
    passed = workspace.set();
  }

  /** Gives false if the consumer did. Looks for a path only once the one before has been taken. */
  boolean run(int source, int target, Predicate<FoundPath> consumer) {
    FoundPath first = finder.find(source, target, null);
    if (first == null) {
      return true;
    }
    Queue<Candidate> candidates =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::weight).thenComparingLong(Candidate::number));
    long number = 0;
    long held = 0;
    for (Candidate best = new Candidate(first, 0, 0, new int[0], 0);
        best != null;
        best = candidates.poll()) {
      FoundPath path = best.route();
      if (!consumer.test(path)) {
        return false;
      }
      held -= footprint(path);
      passed.clear();
      for (int fork = 0; fork < path.length(); passed.add(path.vertices()[fork++])) {
        if (fork < best.fork()) {
          continue;
        }
        int[] avoided =
            fork == best.fork()
                ? Arrays.copyOf(best.avoided(), best.avoided().length + 1)
                : new int[1];
        avoided[avoided.length - 1] = path.edges()[fork];
        FoundPath rest =
            finder.find(
                path.vertices()[fork],
                target,
                new PathExclusions(passed, path.vertices()[fork], avoided));
        if (rest != null) {
          FoundPath whole = path.divert(fork, rest);
          held += footprint(whole);
          workspace.charge(Math.max(0, held - charged));
          charged = Math.max(charged, held);
          candidates.add(new Candidate(whole, whole.weight(weights), fork, avoided, ++number));
        }
      }
    }
    return true;
  }

  private static long footprint(FoundPath path) {
    return 128 + 2L * Integer.BYTES * path.length();
  }
}
