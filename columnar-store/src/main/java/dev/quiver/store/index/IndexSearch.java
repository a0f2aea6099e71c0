package dev.quiver.store.index;

import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;

/** A way to search an index. It is part of a plan, so it holds nothing of a snapshot. */
public interface IndexSearch {
  /** Makes the index ready for the searches of one query. */
  Finder open(CollectionSnapshot collection, Runnable checkCancelled);

  /** Safe for many threads. */
  interface Finder {
    /**
     * Adds every row that the arguments can match. It may add others, deleted ones, and repeats.
     */
    void find(List<Value> arguments, IndexCandidates found);
  }
}
