package dev.quiver.store.write;

import dev.quiver.core.value.ObjectValue;
import org.jspecify.annotations.Nullable;

/**
 * A document before and after a write, with its system attributes. They are the same instance if
 * the write changed nothing; both are absent if an insert was ignored as its key is taken.
 */
public record WriteResult(@Nullable ObjectValue before, @Nullable ObjectValue after) {}
