package dev.quiver.search.view;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.SearchCatalog;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.query.IndexSource;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.index.IndexDefinition;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the views and analyzers of one database as entries of its catalog. */
public final class Definitions implements SearchCatalog {
  /** A change reads the catalog before it writes, so changes take turns. Indexing does not. */
  private static final Object CHANGES = new Object();

  private final Store store;
  private final String database;

  public Definitions(Engine engine) {
    store = engine.store();
    database = engine.settings().name();
  }

  public static SearchSource source(
      Snapshot snapshot, String name, @Nullable List<String> collections) {
    StoredView view = StoredView.of(snapshot, name);
    List<IndexSource.Member> members = new ArrayList<>(view.members());
    if (collections != null) {
      for (String collection : collections) {
        if (members.stream().noneMatch(member -> member.collection().equals(collection))) {
          throw new AqlException(
              ErrorCode.BAD_PARAMETER,
              "the view '" + name + "' has no collection '" + collection + "'");
        }
      }
      members.removeIf(member -> !collections.contains(member.collection()));
    }
    return new IndexSource(members, view.isAlias());
  }

  public static SearchSource source(CollectionSnapshot collection, IndexDefinition index) {
    return new IndexSource(
        List.of(new IndexSource.Member(collection.name(), InvertedType.index(index))), true);
  }

  private <T> T read(Function<Snapshot, T> reader) {
    try (Snapshot snapshot = store.snapshot()) {
      return reader.apply(snapshot);
    }
  }

  private <T> T change(Function<Snapshot, T> writer) {
    synchronized (CHANGES) {
      return read(writer);
    }
  }

  @Override
  public Value createView(Value definition) {
    return build(
        null,
        change(
            snapshot -> {
              // The clock keeps the id of a dropped view from coming back.
              long id =
                  StoredView.all(snapshot).stream()
                      .mapToLong(view -> Casts.toLong(view.entry().attribute("id")) + 1)
                      .reduce(System.currentTimeMillis(), Math::max);
              return add(ViewDefinitions.create(definition, id, snapshot), snapshot);
            }));
  }

  private String add(ObjectValue entry, Snapshot snapshot) {
    String name = Casts.toText(entry.attribute("name"));
    if (snapshot.entries(Snapshot.VIEWS).containsKey(name)) {
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME, "duplicate name: there is a view '" + name + "' already");
    }
    store.putEntry(Snapshot.VIEWS, name, entry);
    return name;
  }

  /**
   * Indexes the view's collections now, which its first query would do otherwise. If they do not
   * fit the memory limit, the view's earlier entry comes back.
   */
  private Value build(@Nullable Value earlier, String name) {
    try {
      return index(name);
    } catch (AqlException e) {
      if (e.code() == ErrorCode.RESOURCE_LIMIT) {
        replace(name, _ -> earlier);
      }
      throw e;
    }
  }

  private Value index(String name) {
    return read(
        snapshot -> {
          StoredView view = StoredView.of(snapshot, name);
          view.members()
              .forEach(
                  member ->
                      member.index().parts(snapshot.collection(member.collection()), () -> {}));
          return view.describe();
        });
  }

  @Override
  public List<Value> views() {
    return read(
        snapshot -> StoredView.all(snapshot).stream().<Value>map(StoredView::describe).toList());
  }

  @Override
  public Value view(String name) {
    return read(snapshot -> StoredView.of(snapshot, name).describe());
  }

  @Override
  public Value changeView(String name, Value properties, boolean replace) {
    Value earlier = read(snapshot -> StoredView.of(snapshot, name).entry());
    return build(earlier, replace(name, view -> ViewDefinitions.change(view, properties, replace)));
  }

  @Override
  public void dropView(String name) {
    replace(name, _ -> null);
  }

  /** Sets or removes an entry, and deletes the segments that no link needs any more. */
  private String replace(String name, Function<StoredView, @Nullable Value> entry) {
    return change(
        snapshot -> {
          StoredView old = StoredView.of(snapshot, name);
          store.putEntry(Snapshot.VIEWS, name, entry.apply(old));
          List<IndexSource.Member> used =
              read(
                  now ->
                      StoredView.all(now).stream()
                          .flatMap(view -> view.members().stream())
                          .toList());
          for (IndexSource.Member link :
              old.isAlias() ? List.<IndexSource.Member>of() : old.members()) {
            if (used.stream()
                .noneMatch(
                    other ->
                        other.collection().equals(link.collection())
                            && other
                                .index()
                                .segments()
                                .name()
                                .equals(link.index().segments().name()))) {
              link.index().discard(snapshot.collection(link.collection()));
            }
          }
          return name;
        });
  }

  @Override
  public Value renameView(String name, String newName) {
    return change(
        snapshot -> {
          Map<String, Value> entry = StoredView.of(snapshot, name).entry().toMap();
          if (!newName.equals(name)) {
            entry.put("name", Value.of(newName));
            // A crash between the two steps leaves the view under both names, and never under none.
            add(ObjectValue.of(entry), snapshot);
            store.putEntry(Snapshot.VIEWS, name, null);
          }
          return view(newName);
        });
  }

  @Override
  public Value createAnalyzer(Value definition, Files files) {
    Settings given = new Settings(definition, "analyzer");
    String name = AnalyzerCatalog.ownName(given.text("name", null));
    Map<String, Value> named = ((ObjectValue) definition).toMap();
    named.put("name", Value.of(name));
    Analyzer analyzer = Analyzer.read(ObjectValue.of(named), files);
    // Reads any model, so that a bad one is refused now.
    analyzer.tokenizer().tokens("a");
    return change(
        snapshot -> {
          Analyzer existing = AnalyzerCatalog.of(snapshot).find(name);
          if (existing == null) {
            store.putEntry(AnalyzerCatalog.KIND, name, analyzer.definition());
          } else if (!ValueOrder.equal(existing.definition(), analyzer.definition())) {
            throw given.invalid("'" + name + "' exists already, with another definition");
          }
          return describe(analyzer);
        });
  }

  private Value describe(Analyzer analyzer) {
    Map<String, Value> description = analyzer.definition().toMap();
    if (!AnalyzerCatalog.builtInNames().contains(analyzer.name())) {
      description.put("name", Value.of(database + "::" + analyzer.name()));
    }
    return ObjectValue.of(description);
  }

  @Override
  public List<Value> analyzers() {
    return read(
        snapshot ->
            Stream.concat(
                    AnalyzerCatalog.builtInNames().stream(),
                    snapshot.entries(AnalyzerCatalog.KIND).keySet().stream())
                .map(name -> describe(require(snapshot, name)))
                .toList());
  }

  @Override
  public Value analyzer(String name) {
    return read(snapshot -> describe(require(snapshot, name)));
  }

  private static Analyzer require(Snapshot snapshot, String name) {
    Analyzer analyzer = AnalyzerCatalog.of(snapshot).find(name);
    if (analyzer == null) {
      throw new AqlException(ErrorCode.DOCUMENT_NOT_FOUND, "analyzer not found: " + name);
    }
    return analyzer;
  }

  @Override
  public void dropAnalyzer(String name, boolean force) {
    change(
        snapshot -> {
          String own = require(snapshot, name).name();
          if (AnalyzerCatalog.builtInNames().contains(own)) {
            throw new AqlException(
                ErrorCode.FORBIDDEN, "the built-in analyzer '" + own + "' cannot be dropped");
          }
          List<String> users = force ? List.of() : users(snapshot, own);
          if (!users.isEmpty()) {
            throw new AqlException(
                ErrorCode.CONFLICT,
                "the analyzer '" + own + "' is in use by " + String.join(", ", users));
          }
          store.putEntry(AnalyzerCatalog.KIND, own, null);
          return own;
        });
  }

  private static List<String> users(Snapshot snapshot, String analyzer) {
    return Stream.concat(
            StoredView.all(snapshot).stream()
                .filter(
                    view ->
                        view.links().values().stream()
                            .anyMatch(link -> UsedAnalyzers.find(link, analyzer) != null))
                .map(view -> "the view '" + view.name() + "'"),
            snapshot.collections().stream()
                .flatMap(collection -> IndexDefinition.of(collection).stream())
                .filter(index -> UsedAnalyzers.find(index.options(), analyzer) != null)
                .map(index -> "the index '" + index.name() + "'"))
        .toList();
  }
}
