package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.engine.Catalog;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.QueryOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Quiver, through its public API. */
final class QuiverContender implements Contender {
  private final Database database;

  /** Where the data is held during a race. */
  enum Storage {
    /** Loaded into memory. */
    MEMORY,
    /** Imported afresh into a database on disk, which is then opened again. */
    STORED,
    /** As an earlier run stored it. */
    REUSED,
    /** In Parquet files, which both engines read in place. */
    ATTACHED
  }

  QuiverContender(Workload workload, Path folder, Storage storage, DatabaseOptions options) {
    if (storage == Storage.MEMORY || storage == Storage.ATTACHED) {
      database = Database.inMemory(options);
      BiConsumer<String, Path> adding =
          storage == Storage.MEMORY ? database::load : database::attach;
      workload
          .load()
          .forEach((collection, file) -> adding.accept(collection, folder.resolve(file)));
      return;
    }
    Path stored = folder.resolve("quiver");
    try (Database importing = Database.open(stored)) {
      Set<String> present =
          importing.catalog().collections().stream()
              .map(Catalog.CollectionInfo::name)
              .collect(Collectors.toSet());
      workload
          .load()
          .forEach(
              (collection, file) -> {
                if (present.contains(collection) && storage == Storage.STORED) {
                  importing.catalog().dropCollection(collection);
                }
                if (!present.contains(collection) || storage == Storage.STORED) {
                  importing.load(collection, folder.resolve(file));
                }
              });
    }
    database = Database.open(stored, options);
  }

  @Override
  public Answer run(String query) {
    long started = System.nanoTime();
    List<JsonNode> rows = database.query(query).toList();
    return new Answer(rows, (System.nanoTime() - started) / 1e6);
  }

  long peakMemory(String query) {
    try (Cursor cursor = database.query(query)) {
      var _ = cursor.toList();
      return cursor.statistics().peakMemory();
    }
  }

  String profile(String query) {
    try (Cursor cursor =
        database.query(query, Map.of(), QueryOptions.defaults().withProfile(true))) {
      return cursor.plan().toString();
    }
  }

  @Override
  public void close() {
    database.close();
  }
}
