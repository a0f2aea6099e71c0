package dev.quiver.graph.paths;

import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.adjacency.AdjacencySet;
import dev.quiver.graph.adjacency.Csr;
import dev.quiver.graph.traversal.PathBatcher;
import dev.quiver.graph.traversal.PathTree;
import dev.quiver.graph.traversal.VertexSet;
import dev.quiver.graph.traversal.Workspace;
import java.util.Arrays;

/**
 * All simple paths within limits on their length, shortest first. A depth-first search runs for
 * each length, and enters only vertices that are near enough to the target.
 */
final class BoundedPathEnumerator {
  private static final int NO_LENGTH = Integer.MAX_VALUE;

  private final AdjacencySet adjacencySet;
  private final BfsDistances fromSource;
  private final BfsDistances toTarget;
  private final StepsTowardTarget approaches;
  private final VertexSet path;
  private final PathTree results;
  private final PathBatcher buffer;

  /**
   * For each vertex of the path: its steps, how many of them have been tried, and its node among
   * the results.
   */
  private StepsTowardTarget.Steps[] stepsAt = new StepsTowardTarget.Steps[0];

  private int[] triedAt = new int[0];
  private int[] nodeAt = new int[0];

  /** How many of the path's vertices have a node, which later paths share. */
  private int recorded;

  private int origin;
  private int target;
  private int maxLength;
  private int length;
  private int nextLength;

  /** The buffer takes nodes of {@code results}. */
  BoundedPathEnumerator(
      AdjacencySet adjacencySet,
      PathTree results,
      PathBatcher buffer,
      Workspace workspace,
      GraphWorker work) {
    this.adjacencySet = adjacencySet;
    this.results = results;
    this.buffer = buffer;
    fromSource = new BfsDistances(adjacencySet.forward(), workspace, work);
    toTarget = new BfsDistances(adjacencySet.backward(), workspace, work);
    approaches = new StepsTowardTarget(adjacencySet, toTarget, workspace);
    path = workspace.set();
  }

  /** Gives false if the buffer did. The ends must differ. */
  boolean run(int source, int end, int least, int most, int row) {
    origin = row;
    target = end;
    maxLength = most;
    BfsDistances.measure(fromSource, source, toTarget, target, most);
    if (toTarget.of(source) < 0) {
      return true;
    }
    approaches.forget();
    boolean more = true;
    for (length = Math.max(least, toTarget.of(source));
        more && length <= most;
        length = nextLength) {
      nextLength = NO_LENGTH;
      path.clear();
      more = enter(source);
      while (more && path.size() > 0) {
        more = step();
      }
    }
    return more;
  }

  /** Tries the last vertex's next step, or leaves that vertex. */
  private boolean step() {
    int depth = path.size() - 1;
    StepsTowardTarget.Steps steps = stepsAt[depth];
    if (triedAt[depth] == steps.count()) {
      path.removeLast();
      return buffer.spend(1 + steps.count());
    }
    int next = steps.vertex(triedAt[depth]++);
    return path.contains(next) || enter(next);
  }

  private boolean enter(int vertex) {
    int depth = path.size();
    if (depth == stepsAt.length) {
      stepsAt = Arrays.copyOf(stepsAt, 8 + 2 * depth);
      triedAt = Arrays.copyOf(triedAt, stepsAt.length);
      nodeAt = Arrays.copyOf(nodeAt, stepsAt.length);
    }
    recorded = Math.min(recorded, depth);
    path.add(vertex);
    if (depth + 1 == length) {
      return arrive(vertex);
    }
    stepsAt[depth] = approaches.from(vertex, length - depth - 1);
    triedAt[depth] = 0;
    long effort = approaches.takeEffort();
    long longer = depth + 1L + stepsAt[depth].nearestMiss();
    if (longer < nextLength && longer <= maxLength) {
      noteLongerPaths(vertex, depth);
      effort += Csr.degree(adjacencySet.forward(), vertex);
    }
    return buffer.spend(effort);
  }

  /** A step back into the path leads to none, and would keep the lengths from coming to an end. */
  private void noteLongerPaths(int vertex, int depth) {
    for (Csr csr : adjacencySet.forward()) {
      long run = csr.run(vertex);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        int next = csr.neighbour(position);
        int longer = depth + 1 + toTarget.of(next);
        if (longer > length && !path.contains(next)) {
          nextLength = Math.min(nextLength, longer);
        }
      }
    }
  }

  /** Finds the last steps in the target's lists, which unlike the vertex's stay in the cache. */
  private boolean arrive(int vertex) {
    // The vertex's other edges may lead to longer paths.
    nextLength = length + 1;
    for (Csr csr : adjacencySet.backward()) {
      long run = csr.run(target, vertex);
      for (int position = Csr.start(run); position < Csr.end(run); position++) {
        if (!send(csr.edge(position))) {
          return false;
        }
      }
    }
    path.removeLast();
    return true;
  }

  private boolean send(int lastEdge) {
    if (buffer.isEmpty()) {
      results.clear();
      recorded = 0;
    }
    int effort = 1 + length - recorded;
    for (; recorded < length; recorded++) {
      int before = recorded - 1;
      nodeAt[recorded] =
          recorded == 0
              ? results.addRoot(path.get(0), origin)
              : results.addChild(
                  nodeAt[before], path.get(recorded), stepsAt[before].edge(triedAt[before] - 1), 0);
    }
    return buffer.add(results.addChild(nodeAt[length - 1], target, lastEdge, 0))
        && buffer.spend(effort);
  }
}
