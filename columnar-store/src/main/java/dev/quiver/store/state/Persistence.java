package dev.quiver.store.state;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.block.BlockStore;
import java.util.List;
import java.util.Set;

/** How committed states outlive the process. One thread at a time logs and checkpoints. */
public interface Persistence {
  /** Where row groups go; those that stay in memory are charged to the budget. */
  BlockStore blocks(MemoryBudget memory);

  DerivedFiles derived();

  /** Whether there are files at all. */
  boolean isStored();

  /** The last committed state, which the caller holds. */
  DatabaseState recover(StoreEnvironment environment);

  /** Records a commit, or gives false if it is so large that a checkpoint should. */
  boolean log(List<CollectionChange> changes, boolean sync);

  long logBytes();

  /** Makes a state whose write buffers are empty the stored one, and empties the log. */
  void checkpoint(DatabaseState state);

  /**
   * Stores a state that differs from the last only in that these collections are gone or empty. It
   * needs no free room on the disk.
   */
  void discard(DatabaseState state, Set<String> names);

  /** A sentence for each thing that recovery had to leave out. */
  List<String> warnings();

  /** A sentence for each damaged file. */
  List<String> check();

  long heldBytes();

  void close();
}
