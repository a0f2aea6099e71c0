package dev.quiver.bench.race;

import dev.quiver.engine.Catalog;
import dev.quiver.engine.Database;
import dev.quiver.store.disk.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Where Quiver's data is held during a race. */
enum Storage {
  /** Imported afresh into a database on disk. */
  STORED,
  /** As an earlier run stored it. */
  REUSED,
  /** In Parquet files, which both engines read in place. */
  ATTACHED;

  /** Makes the database that Quiver opens, and gives its folder. */
  Path prepare(Workload workload, Path folder) throws IOException {
    Path stored = folder.resolve(this == ATTACHED ? "quiver-empty" : "quiver");
    if (this != REUSED && Files.exists(stored)) {
      Folders.delete(stored);
    }
    try (Database database = Database.open(stored)) {
      Set<String> present =
          database.catalog().collections().stream()
              .map(Catalog.CollectionInfo::name)
              .collect(Collectors.toSet());
      workload
          .load()
          .forEach(
              (collection, file) -> {
                if (this != ATTACHED && !present.contains(collection)) {
                  database.load(collection, folder.resolve(file));
                }
              });
    }
    return stored;
  }

  /** The files to attach, each as {@code NAME=PATH}. */
  List<String> attachments(Workload workload, Path folder) {
    return this != ATTACHED
        ? List.of()
        : workload.load().entrySet().stream()
            .map(entry -> entry.getKey() + "=" + folder.resolve(entry.getValue()))
            .toList();
  }
}
