package dev.quiver.search.geo;

import com.google.common.geometry.S2Point;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.BoxTree;
import dev.quiver.store.index.IndexCandidates;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** A geo index in one snapshot. It finds only documents that have a place. */
record PlaceTrees(List<BoxTree> trees) {
  private static final int MAX_BATCH = 2048;

  /** A test that a box passes if any box within it does. */
  interface BoxTest {
    boolean admits(BoxTree tree, int node);
  }

  private record Visit(double distance, BoxTree tree, int node) {}

  static PlaceTrees open(Places places, CollectionSnapshot collection, Runnable checkCancelled) {
    return new PlaceTrees(
        places.segments().of(collection, checkCancelled).stream().map(BoxTree::new).toList());
  }

  void within(BoxTest test, IndexCandidates found) {
    for (BoxTree tree : trees) {
      tree.search(node -> test.admits(tree, node), found::add);
    }
  }

  /** Adds passing rows, nearest box first, until no other can be among the nearest so many. */
  void nearest(S2Point centre, long limit, BoxTest test, IndexCandidates found) {
    PriorityQueue<Visit> queue = new PriorityQueue<>(Comparator.comparingDouble(Visit::distance));
    for (BoxTree tree : trees) {
      if (!tree.isEmpty() && test.admits(tree, BoxTree.ROOT)) {
        queue.add(new Visit(Ball.nearest(centre, tree, BoxTree.ROOT), tree, BoxTree.ROOT));
      }
    }
    PriorityQueue<Double> farthest = new PriorityQueue<>(Comparator.reverseOrder());
    List<Visit> batch = new ArrayList<>();
    for (long tested = 0; ; tested += batch.size(), batch.clear()) {
      double horizon = farthest.size() < limit ? Double.POSITIVE_INFINITY : farthest.element();
      int size = Math.clamp(Math.max(limit, tested), 1, MAX_BATCH);
      while (batch.size() < size && !queue.isEmpty() && queue.element().distance() <= horizon) {
        Visit visit = queue.remove();
        BoxTree tree = visit.tree();
        if (tree.isEntry(visit.node())) {
          batch.add(visit);
          continue;
        }
        for (int child = tree.firstChild(visit.node()), end = tree.endOfChildren(visit.node());
            child < end;
            child++) {
          if (test.admits(tree, child)) {
            queue.add(new Visit(Ball.nearest(centre, tree, child), tree, child));
          }
        }
      }
      if (batch.isEmpty()) {
        return;
      }
      int[] rows = batch.stream().mapToInt(visit -> visit.tree().row(visit.node())).toArray();
      int passed = found.retain(rows, rows.length);
      int next = 0;
      for (Visit visit : batch) {
        if (next < passed && rows[next] == visit.tree().row(visit.node())) {
          found.add(rows[next++]);
          farthest.add(Ball.farthest(centre, visit.tree(), visit.node()));
          if (farthest.size() > limit) {
            farthest.remove();
          }
        }
      }
    }
  }
}
