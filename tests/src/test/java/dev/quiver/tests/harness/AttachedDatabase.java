package dev.quiver.tests.harness;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Database;
import dev.quiver.engine.OutputFormat;
import dev.quiver.engine.internal.JsonValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A database whose collections are attached files of one format, which it writes to a temporary
 * folder.
 */
public final class AttachedDatabase implements TestDatabase {
  private final OutputFormat format;
  private final int mostFiles;
  private final Database database;
  private final EmbeddedDatabase queries;
  private final Path folder;
  private Dataset imported = Dataset.EMPTY;

  /** Each collection is a folder of up to so many files, whose columns may differ. */
  public AttachedDatabase(EngineMode mode, OutputFormat format, int mostFiles) {
    this.format = format;
    this.mostFiles = mostFiles;
    database = Database.inMemory(mode.options());
    queries = new EmbeddedDatabase(mode, database);
    try {
      folder = Files.createTempDirectory("quiver-attached-");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The documents that an import makes of the files. */
  public Dataset imported() {
    return imported;
  }

  @Override
  public void load(Dataset dataset) {
    List<Dataset.Collection> collections = new ArrayList<>();
    try (Database plain = Database.inMemory()) {
      for (Dataset.Collection collection : dataset.collections()) {
        Path files = write(collection, plain);
        plain.load(collection.name(), files);
        database.attach(collection.name(), files);
        collections.add(
            collection.withDocuments(
                plain
                    .query(
                        "FOR d IN @@c RETURN UNSET(d, '_id', '_rev')",
                        Map.of("@c", collection.name()))
                    .stream()
                    .map(JsonValues::of)
                    .toList()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    imported = dataset.withCollections(collections);
  }

  private Path write(Dataset.Collection collection, Database writer) throws IOException {
    Path files = Files.createDirectory(folder.resolve(collection.name()));
    List<Value> documents = collection.documents();
    int size = Math.max(1, Math.ceilDiv(documents.size(), mostFiles));
    for (int first = 0; first == 0 || first < documents.size(); first += size) {
      Value part =
          new ArrayValue(documents.subList(first, Math.min(documents.size(), first + size)));
      writer
          .query("FOR d IN @part RETURN d", Map.of("part", part))
          .writeTo(files.resolve("part-%05d".formatted(first)), format);
    }
    return files;
  }

  @Override
  public Answer run(String query, ObjectValue bind, ObjectValue options) {
    return queries.run(query, bind, options);
  }

  @Override
  public String explain(String query, ObjectValue bind, ObjectValue options) {
    return queries.explain(query, bind, options);
  }

  @Override
  public void close() {
    try (queries;
        Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
