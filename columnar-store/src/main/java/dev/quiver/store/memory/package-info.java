/** A database's memory limit, and how its documents, caches and queries share it. Internal. */
@NullMarked
package dev.quiver.store.memory;

import org.jspecify.annotations.NullMarked;
