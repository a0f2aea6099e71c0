package dev.quiver.spark.source;

import dev.quiver.core.error.AqlException;
import dev.quiver.engine.Internals;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.transaction.Stores;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.function.Function;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A stored collection, in a folder that the driver and every executor can read. */
record Location(String directory, String collection) implements Serializable {
  static Location of(CaseInsensitiveStringMap options) {
    if (!options.containsKey("path") || !options.containsKey("collection")) {
      throw new IllegalArgumentException(
          "the quiver source needs the database's folder as its path, and the option"
              + " \"collection\"");
    }
    return new Location(
        Path.of(options.get("path")).toAbsolutePath().toString(), options.get("collection"));
  }

  Store open() {
    return Stores.open(Path.of(directory), StoreOptions.DEFAULT.withReadOnly(true));
  }

  <T> T read(Function<CollectionSnapshot, T> reader) {
    try (Store store = open();
        Snapshot snapshot = store.snapshot()) {
      return reader.apply(snapshot.collection(collection));
    } catch (AqlException failure) {
      throw Internals.failure(failure, null);
    }
  }
}
