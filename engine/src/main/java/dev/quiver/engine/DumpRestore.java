package dev.quiver.engine;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.CollectionProperties;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.formats.dump.ArangoDump;
import dev.quiver.formats.dump.DumpedCollection;
import dev.quiver.formats.load.InputFiles;
import dev.quiver.store.CollectionType;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Store;
import dev.quiver.store.index.IndexCatalog;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Creates the collections, indexes, graphs, analyzers and views of an arangodump folder. A failure
 * leaves none.
 */
final class DumpRestore {
  private static final Set<String> DEFINITIONS = Set.of("_analyzers", "_graphs");

  private final Engine engine;
  private final Store store;
  private final Database database;
  private final Deque<Runnable> undo = new ArrayDeque<>();
  private final List<String> notes = new ArrayList<>();

  DumpRestore(Engine engine) {
    this.engine = engine;
    this.database = new Database(engine);
    this.store = engine.store();
  }

  LoadResult restore(Path folder) {
    ArangoDump dump = ArangoDump.read(folder);
    try {
      definitions(dump, "_analyzers").forEach(this::restoreAnalyzer);
      long created = 0;
      for (DumpedCollection collection : dump.collections()) {
        if (!collection.isInternal()) {
          created += restore(collection);
        } else if (!DEFINITIONS.contains(collection.name()) && !collection.isEmpty()) {
          notes.add(
              "collection '"
                  + collection.name()
                  + "' was not restored: only an ArangoDB server has a use for it");
        }
      }
      definitions(dump, "_graphs").forEach(this::restoreGraph);
      dump.views().forEach(this::restoreView);
      undo.clear();
      return new LoadResult(created, 0, 0, 0, List.copyOf(notes));
    } finally {
      undo.forEach(Runnable::run);
    }
  }

  private long restore(DumpedCollection collection) {
    String name = collection.name();
    Map<String, Value> kept = collection.parameters().toMap();
    kept.keySet().removeIf(property -> !CollectionProperties.isKept(property));
    ObjectValue properties =
        CollectionProperties.change(ObjectValue.EMPTY, ObjectValue.of(kept), engine);
    store.createCollection(
        name,
        collection.isEdge() ? CollectionType.EDGE : CollectionType.DOCUMENT,
        CollectionProperties.forRestoring(properties));
    undo.push(() -> store.dropCollection(name));
    try (InputFiles files = collection.files()) {
      LoadOptions options =
          LoadOptions.defaults()
              .withFormat(LoadOptions.Format.JSON)
              .withOnDuplicate(LoadOptions.OnDuplicate.REPLACE);
      LoadResult result = new Loader(engine, name).load(files, options, collection.unwrapping());
      notes.addAll(result.notes());
      store.alterCollection(name, _ -> properties);
      collection.indexes().forEach(index -> restoreIndex(name, index));
      return result.created();
    }
  }

  private static Stream<Value> definitions(ArangoDump dump, String system) {
    return dump.collections().stream()
        .filter(each -> each.name().equals(system))
        .flatMap(each -> each.documents().stream());
  }

  private void restoreAnalyzer(Value definition) {
    String name = Casts.toText(definition.attribute("name"));
    ObjectNode wanted =
        ((ObjectNode) JsonValues.toNode(definition))
            .retain("name", "type", "properties", "features");
    try {
      int before = database.analyzers().list().size();
      database.analyzers().create(wanted);
      if (database.analyzers().list().size() > before) {
        undo.push(() -> database.analyzers().drop(name, true));
      }
    } catch (QuiverException e) {
      notes.add("analyzer '" + name + "' was not restored: " + e.reason());
    }
  }

  /** A link or an index carries its analyzers, as a dump mostly lacks their system collection. */
  private void restoreAnalyzersOf(Value definition) {
    if (definition.attribute("analyzerDefinitions") instanceof ArrayValue analyzers) {
      analyzers.elements().forEach(this::restoreAnalyzer);
    }
  }

  private void restoreView(Value definition) {
    if (definition.attribute("links") instanceof ObjectValue links) {
      links.values().forEach(this::restoreAnalyzersOf);
    }
    String name = Casts.toText(definition.attribute("name"));
    try {
      database.views().create(JsonValues.toNode(definition));
      undo.push(() -> database.views().drop(name));
    } catch (QuiverException e) {
      notes.add("view '" + name + "' was not restored: " + e.reason());
    }
  }

  /** The documents are worth having without an index that Quiver cannot make. */
  private void restoreIndex(String collection, Value definition) {
    String type = Casts.toText(definition.attribute("type"));
    if (type.equals("primary") || type.equals("edge")) {
      return;
    }
    restoreAnalyzersOf(definition);
    try {
      new IndexCatalog(store).ensure(collection, definition);
    } catch (AqlException e) {
      if (e.code() != ErrorCode.NOT_IMPLEMENTED && e.code() != ErrorCode.BAD_PARAMETER) {
        throw e;
      }
      notes.add("an index of '" + collection + "' was not restored: " + e.getMessage());
    }
  }

  private void restoreGraph(Value definition) {
    String name = Casts.toText(definition.attribute("_key"));
    store.createGraph(GraphDefinition.of(name, definition));
    undo.push(() -> store.dropGraph(name));
  }
}
