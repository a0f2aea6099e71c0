package dev.quiver.store.state;

import dev.quiver.store.RowChanges;

/** What a commit does to one collection's rows. */
public record CollectionChange(CollectionState before, CollectionState after, RowChanges rows) {}
