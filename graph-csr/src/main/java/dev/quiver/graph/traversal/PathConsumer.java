package dev.quiver.graph.traversal;

/** Takes paths, which are valid only until it returns. */
@FunctionalInterface
public interface PathConsumer {
  /** Gives false if no more are wanted. */
  boolean accept(PathBatch paths);
}
