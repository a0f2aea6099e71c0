package dev.quiver.graph.traversal;

import dev.quiver.graph.GraphWorker;
import java.util.Arrays;

/**
 * Gathers results into batches. A search that finds them slowly passes on what it has, so that a
 * LIMIT can stop it.
 */
public final class PathBatcher {
  /** The steps of a search that may be spent while results wait. */
  private static final int PATIENCE = 1 << 14;

  private final PathTree tree;
  private final PathConsumer consumer;
  private final GraphWorker work;
  private final int batchSize;
  private int[] nodes = new int[16];
  private int count;
  private long steps;

  public PathBatcher(PathTree tree, PathConsumer consumer, int batchSize, GraphWorker work) {
    this.tree = tree;
    this.consumer = consumer;
    this.batchSize = batchSize;
    this.work = work;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Gives false, as do the other methods, if no more results are wanted. */
  public boolean add(int node) {
    if (count == nodes.length) {
      nodes = Arrays.copyOf(nodes, 4 * count);
    }
    nodes[count++] = node;
    return count < batchSize || flush();
  }

  /** Records effort, and now and then checks for cancellation. */
  public boolean spend(long effort) {
    steps += effort;
    return steps < PATIENCE || flush();
  }

  public boolean flush() {
    work.checkCancelled();
    int size = count;
    count = 0;
    steps = 0;
    return size == 0 || consumer.accept(new PathBatch(tree, nodes, 0, size));
  }
}
