package dev.quiver.graph.traversal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A depth-first traversal that moves by batches. The tree is a stack of levels, each holding the
 * children of a range of the level above, so that conditions see many nodes at once while memory
 * stays in proportion to the depth.
 */
final class DepthFirstTraversal {
  private final TraversalSearch search;
  private final TraversalOptions walk;
  private final PathTree tree;
  private final FrontierExpander expander;
  private final @Nullable PathBatcher preorder;
  private final List<Level> levels = new ArrayList<>();

  /** The nodes of one depth that are on the stack. */
  private static final class Level {
    final int first;
    final int end;
    int unexpanded;
    int unsent;
    int lastDue;
    TraversalCallbacks.@Nullable Hop hop;

    Level(int first, int end) {
      this.first = first;
      this.end = end;
      unexpanded = first;
      unsent = first;
    }
  }

  /** Without {@code inPreorder}, each level is passed on as soon as it is made. */
  DepthFirstTraversal(TraversalSearch search, boolean inPreorder) {
    this.search = search;
    walk = search.walk();
    tree = search.workspace().tree();
    expander = new FrontierExpander(search, tree);
    preorder =
        inPreorder
            ? new PathBatcher(tree, search.callbacks(), search.batchSize(), search.work())
            : null;
  }

  boolean run(int[] starts, int count) {
    expander.addRoots(starts, 0, count);
    boolean more = push(0);
    while (more && !levels.isEmpty()) {
      search.work().checkCancelled();
      Level level = levels.getLast();
      boolean exhausted = levels.size() > walk.maxDepth() || level.unexpanded == level.end;
      more = exhausted ? pop() : descend(level);
    }
    return more;
  }

  private boolean descend(Level level) {
    int depth = levels.size();
    PathCounter counter =
        depth == walk.maxDepth()
                && search.aim() == null
                && walk.uniqueVertices() == TraversalOptions.Uniqueness.NONE
            ? search.tally()
            : null;
    PathBatch parents = PathBatch.range(tree, level.first, level.end);
    TraversalCallbacks.Hop hop =
        level.hop != null
            ? level.hop
            : counter != null
                ? search.callbacks().countedHop(parents)
                : search.callbacks().hop(parents);
    level.hop = hop;
    if (counter != null && (hop.filter() == null || hop.degreeCache() != null)) {
      expander.tally(level.first, level.end, hop, counter);
      level.unexpanded = level.end;
      return true;
    }
    // Deep levels are narrow, as all those above stay in memory.
    int width =
        Math.min(
            search.batchSize() - search.batchSize() / 8,
            depth < 32 ? Integer.MAX_VALUE : depth < 1024 ? 64 : 4);
    int first = tree.size;
    level.unexpanded = expander.expand(level.unexpanded, level.end, width, hop, false, null);
    expander.prune(first);
    return push(first) && (preorder == null || preorder.spend(width));
  }

  private boolean push(int first) {
    if (first == tree.size) {
      return true;
    }
    levels.add(new Level(first, tree.size));
    if (levels.size() <= walk.minDepth()) {
      return true;
    }
    return preorder == null
        ? search.callbacks().accept(PathBatch.range(tree, first, tree.size))
        : sendThrough(first, preorder);
  }

  private boolean pop() {
    Level level = levels.getLast();
    boolean more =
        preorder == null
            || levels.size() <= walk.minDepth()
            || (sendThrough(level.end - 1, preorder) && preorder.flush());
    levels.removeLast();
    tree.size = level.first;
    return more;
  }

  /**
   * Sends the deepest level's nodes up to {@code last}, each after all that come before it above.
   */
  private boolean sendThrough(int last, PathBatcher buffer) {
    int deepest = levels.size() - 1;
    levels.getLast().lastDue = last;
    for (int depth = deepest; depth <= deepest; ) {
      Level level = levels.get(depth);
      Level above = depth > walk.minDepth() ? levels.get(depth - 1) : null;
      int lastSentAbove = above == null ? Integer.MAX_VALUE : above.unsent - 1;
      while (level.unsent <= level.lastDue && tree.parents[level.unsent] <= lastSentAbove) {
        if (!buffer.add(level.unsent++)) {
          return false;
        }
      }
      if (above != null && level.unsent <= level.lastDue) {
        above.lastDue = tree.parents[level.unsent];
        depth--;
      } else {
        depth++;
      }
    }
    return true;
  }
}
