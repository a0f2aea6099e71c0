package dev.quiver.tests.harness;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.Statistics;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionType;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Store;
import dev.quiver.store.StoreTransaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A database in this process. Closing it checks that its queries gave all memory back. */
public final class EmbeddedDatabase implements TestDatabase {
  private final EngineMode mode;
  private final Database database;

  public EmbeddedDatabase(EngineMode mode) {
    this(mode, Database.inMemory(mode.options()));
  }

  /** Takes over a database that was opened with the mode's options. */
  public EmbeddedDatabase(EngineMode mode, Database database) {
    this.mode = mode;
    this.database = database;
  }

  @Override
  public void load(Dataset dataset) {
    Store store = Internals.engine(database).store();
    dataset
        .analyzers()
        .forEach(analyzer -> database.analyzers().create(JsonValues.toNode(analyzer)));
    for (Dataset.Collection collection : dataset.collections()) {
      if (mode == EngineMode.CHANGED) {
        loadByChanges(store, collection);
      } else {
        loadInBulk(store, collection, collection.documents());
      }
      collection.indexes().forEach(index -> database.indexes().create(collection.name(), index));
    }
    dataset
        .graphs()
        .forEach(graph -> store.createGraph(GraphDefinition.of(Fields.text(graph, "name"), graph)));
    dataset.views().forEach(view -> database.views().create(JsonValues.toNode(view)));
  }

  private static void loadInBulk(
      Store store, Dataset.Collection collection, List<Value> documents) {
    CollectionType type = collection.edges() ? CollectionType.EDGE : CollectionType.DOCUMENT;
    try (BulkLoad load = store.load(collection.name(), type, BulkLoad.OnDuplicate.ERROR)) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      documents.forEach(writer::write);
      writer.finish();
      load.commit();
    }
  }

  /** Loads the first documents among decoys, then removes those and inserts the rest one by one. */
  private static void loadByChanges(Store store, Dataset.Collection collection) {
    List<Value> documents = collection.documents();
    int loaded = documents.size() * 2 / 3;
    List<Value> mixed = new ArrayList<>();
    List<String> decoys = new ArrayList<>();
    for (int index = 0; index < loaded; index++) {
      if (index % 5 == 0) {
        decoys.add("decoy" + index);
        Map<String, Value> decoy =
            ((ObjectValue) documents.get(documents.size() - 1 - index)).toMap();
        decoy.put("_key", Value.of(decoys.getLast()));
        mixed.add(ObjectValue.of(decoy));
      }
      mixed.add(documents.get(index));
    }
    loadInBulk(store, collection, mixed);
    try (StoreTransaction transaction = store.begin()) {
      CollectionWriter writer = transaction.writer(collection.name());
      decoys.forEach(writer::remove);
      documents
          .subList(loaded, documents.size())
          .forEach(document -> writer.insert((ObjectValue) document));
      transaction.commit();
    }
  }

  @Override
  public Answer run(String query, ObjectValue bind, ObjectValue options) {
    try (Cursor cursor = database.query(query, bind.toMap(), queryOptions(options))) {
      List<Value> rows = new ArrayList<>();
      for (Value row = Internals.next(cursor); row != null; row = Internals.next(cursor)) {
        rows.add(row);
      }
      Set<Integer> warnings =
          cursor.warnings().stream()
              .map(Cursor.Warning::code)
              .collect(Collectors.toCollection(TreeSet::new));
      return new Answer.Rows(rows, warnings, statistics(cursor.statistics()));
    } catch (QuiverException failure) {
      if (failure.errorNumber() == ErrorCode.INTERNAL.number()
          && failure.getCause().getCause() instanceof Throwable bug) {
        return new Answer.Failure(
            failure.errorNumber(),
            bug
                + Stream.of(bug.getStackTrace())
                    .limit(8)
                    .map(frame -> "\n  at " + frame)
                    .collect(Collectors.joining()));
      }
      return new Answer.Failure(failure.errorNumber(), failure.reason());
    }
  }

  private static QueryOptions queryOptions(ObjectValue options) {
    QueryOptions result = QueryOptions.defaults();
    for (String name : options.shape().names()) {
      Value value = options.attribute(name);
      result =
          switch (name) {
            case "fullCount" -> result.withFullCount(Casts.toBoolean(value));
            case "failOnWarning" -> result.withFailOnWarning(Casts.toBoolean(value));
            case "rules" -> result.withOptimizerRules(List.of(Casts.toText(value).split(",", -1)));
            case "stream" -> result.withStream(Casts.toBoolean(value));
            case "profile" -> result.withProfile(Casts.toBoolean(value));
            case "maxWarningCount" -> result.withMaxWarningCount((int) Casts.toLong(value));
            case "memoryLimit" -> result.withMemoryLimit(Casts.toLong(value));
            case "maxRuntime" ->
                result.withMaxRuntime(Duration.ofNanos((long) (Casts.toDouble(value) * 1e9)));
            default -> throw new IllegalArgumentException("unknown query option " + name);
          };
    }
    return result;
  }

  private static ObjectValue statistics(Statistics statistics) {
    Map<String, Value> named = new LinkedHashMap<>();
    named.put("scannedFull", Value.of(statistics.scannedFull()));
    named.put("scannedIndex", Value.of(statistics.scannedIndex()));
    named.put("filtered", Value.of(statistics.filtered()));
    named.put("writesExecuted", Value.of(statistics.writesExecuted()));
    named.put("writesIgnored", Value.of(statistics.writesIgnored()));
    statistics.fullCount().ifPresent(count -> named.put("fullCount", Value.of(count)));
    return ObjectValue.of(named);
  }

  @Override
  public String explain(String query, ObjectValue bind, ObjectValue options) {
    return database.explain(query, bind.toMap(), queryOptions(options)).toString();
  }

  @Override
  public void close() {
    Leaks.closeWithoutLeaks(database);
  }
}
