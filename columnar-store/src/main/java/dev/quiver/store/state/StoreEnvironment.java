package dev.quiver.store.state;

import dev.quiver.store.StoreOptions;
import dev.quiver.store.block.BlockStore;
import dev.quiver.store.memory.DatabaseMemory;

/** What all collections of a store share. */
public record StoreEnvironment(
    StoreOptions options,
    BlockStore blocks,
    DerivedFiles derived,
    LogicalClock clock,
    DatabaseMemory memory) {}
