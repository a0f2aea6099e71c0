package dev.quiver.store.transaction;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.block.AllocatedBlocks;
import dev.quiver.store.block.BlockStore;
import dev.quiver.store.state.CollectionChange;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DerivedFiles;
import dev.quiver.store.state.Persistence;
import dev.quiver.store.state.StoreEnvironment;
import java.util.List;
import java.util.Set;

/** The persistence of a database in memory: none. */
public final class NoFiles implements Persistence {
  private final AllocatedBlocks blocks = new AllocatedBlocks();

  @Override
  public BlockStore blocks(MemoryBudget memory) {
    return content -> blocks.store(content, memory);
  }

  @Override
  public DerivedFiles derived() {
    return DerivedFiles.NONE;
  }

  @Override
  public DatabaseState recover(StoreEnvironment environment) {
    return DatabaseState.empty();
  }

  @Override
  public boolean log(List<CollectionChange> changes, boolean sync) {
    return true;
  }

  @Override
  public boolean isStored() {
    return false;
  }

  @Override
  public long logBytes() {
    return 0;
  }

  @Override
  public void checkpoint(DatabaseState state) {}

  @Override
  public void discard(DatabaseState state, Set<String> names) {}

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public List<String> check() {
    return List.of();
  }

  @Override
  public long heldBytes() {
    return blocks.allocatedBytes();
  }

  @Override
  public void close() {}
}
