package dev.quiver.store.transaction;

import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.disk.DatabaseDirectory;
import dev.quiver.store.disk.FaultInjector;
import dev.quiver.store.memory.DatabaseMemory;
import java.nio.file.Path;

/** Opens a {@link Store}, in memory or on disk. */
public final class Stores {
  private Stores() {}

  /** An empty database without files. Under a small memory limit its row groups are smaller. */
  public static Store inMemory(StoreOptions options, DatabaseMemory memory) {
    // Indexes and adjacency take room for all the rows that a group can have, up to 64 bytes each.
    int fitting = Math.max(10, 63 - Long.numberOfLeadingZeros(memory.limit() >> 10));
    return new VersionedStore(
        options.withGroupShift(Math.min(options.groupShift(), fitting)), new NoFiles(), memory);
  }

  public static Store inMemory(StoreOptions options) {
    return inMemory(options, DatabaseMemory.unlimited());
  }

  /** Opens the database in a directory. Unless read-only, makes it if need be, and locks it. */
  public static Store open(Path directory, StoreOptions options, DatabaseMemory memory) {
    DatabaseDirectory files = DatabaseDirectory.open(directory, options, FaultInjector.NONE);
    return new VersionedStore(files.options(), files, memory);
  }

  public static Store open(Path directory, StoreOptions options) {
    return open(directory, options, DatabaseMemory.unlimited());
  }
}
